// Run by .ci/run, which installs ESLint and its two helper packages into build/lint.
const helper = (name) => require(require.resolve(name, { paths: [`${__dirname}/build/lint`] }));

module.exports = [
  helper("@eslint/js").configs.recommended,
  { languageOptions: { globals: helper("globals").browser } },
  // These two are joined to sheet.js, and share its scope.
  { files: ["geodesy_core/notebook/sheet/{completion,row}.js"], languageOptions: { sourceType: "script" } },
];
