"""The database: connections, tables, migration and backup."""
