"""Reports as files: PDF, workbook and HTML, from the blocks that runs store. No Django."""
