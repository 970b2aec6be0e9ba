"""Files as users save them: study files, tables and Open-PSA models."""
