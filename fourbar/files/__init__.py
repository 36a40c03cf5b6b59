"""Files in and out: `table` reads; `workbook`, `template` and `dxf` write."""
