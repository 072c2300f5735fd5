// A row's line in the source of its work cell. geodesy_core/marking/cells.py reads what is written here.
//
//     c = ...  # Argument [no unit]  # typed: =COS(A0)^2          as soon as it is typed
//     c = cos(A0)**2  # Argument [no unit]  # typed: =COS(A0)^2   once the kernel has read it

const TYPED = "  # typed: ";

/** The last line that sets a name: its number, and its parts. */
export function findRow(source, name) {
  const lines = source.split("\n");
  const start = new RegExp(`^\\s*${name}\\s*=`, "u");
  const at = lines.findLastIndex((line) => start.test(line));
  if (at < 0) return null;
  const [written, ...typed] = lines[at].split(TYPED);
  const [, head, code, comment = ""] = written.match(/^([^=]*=)\s*(.*?)(\s*#.*)?$/s);
  return { at, head, code, comment, typed: typed.join(TYPED).trim() };
}

/** The source with a row's line rewritten. `row` has its `name`, its `length` in lines, and a `blank` line for it. */
export function withRow(source, row, code, typed) {
  if (!findRow(source, row.name)) source = withLine(source, row.blank);
  const found = findRow(source, row.name);
  const lines = source.split("\n");
  lines.splice(found.at, linesOf(found, row), `${found.head} ${code}${found.comment}${typed ? TYPED + typed : ""}`);
  return lines.join("\n");
}

/** The source with a row's line as it stood in an earlier one. Other rows may have changed since. */
export function withRowOf(earlier, source, row) {
  const [then, now] = [earlier, source].map((each) => findRow(each, row.name));
  const lines = source.split("\n");
  if (now) lines.splice(now.at, 1, ...(then ? earlier.split("\n").slice(then.at, then.at + linesOf(then, row)) : []));
  return lines.join("\n");
}

const linesOf = (found, row) => (found.code === "..." ? 1 : (row.length ?? 1));

/** A deleted line comes back at the end of the function, where the marker finds it just as well. */
function withLine(source, line) {
  const lines = source.trimEnd().split("\n");
  const last = lines.findLastIndex((each) => /^\s+(?!return\b)\S|^def /.test(each));
  lines.splice(last < 0 ? lines.length : last + 1, 0, line);
  return lines.join("\n");
}

/** Replace only what differs, so that a cursor in the cell's editor stays where it is. */
export function update(cell, source) {
  const before = cell.getSource();
  if (source === before) return;
  let start = 0;
  let end = 0;
  while (before[start] === source[start]) start += 1;
  while (end < Math.min(before.length, source.length) - start && before.at(-1 - end) === source.at(-1 - end)) end += 1;
  if (/[\ud800-\udfff]/.test(before + source)) cell.setSource(source);
  else cell.updateSource(start, before.length - end, source.slice(start, source.length - end));
}
