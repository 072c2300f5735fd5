"""Files in and out: tables, notebooks, PDF, Excel, DXF and Moodle."""
