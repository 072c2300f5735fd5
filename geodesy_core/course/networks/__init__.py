"""An adjusted network as users see it: in tables, as data, and on a plan."""
