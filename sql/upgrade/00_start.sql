-- complain if script is sourced in psql, rather than via ALTER EXTENSION
\echo Use "ALTER EXTENSION papecp UPDATE TO '1.2.0'" to load this file. \quit

-- The reasons for each object are beside its definition in sql/extension.  Nothing here may GRANT
-- on an older object: that would record the user's grants as the extension's, and dumps omit those.

-- Nothing that was planted in the extension's schema can be among the names that are bound below.
SET LOCAL search_path = pg_catalog, pg_temp;
