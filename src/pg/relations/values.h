/*
 * values.h
 *	  Reads the values of a scanned row as text, keys and numbers.
 */
#ifndef PAPECP_PG_RELATIONS_VALUES_H
#define PAPECP_PG_RELATIONS_VALUES_H

#include "pg/base/dictionary.h"
#include "pg/relations/source.h"

/* A NULL column reads as null. */
extern bool is_null(const RowScan *scan, const Column *column);
extern char *read_text(const RowScan *scan, Column *column);
extern char *require_text(const RowScan *scan, Column *column);
extern Key *read_key(const RowScan *scan, Column *column, Dictionary *dictionary);
extern Numeric read_number(const RowScan *scan, const Column *column, MemoryContext memory);
extern double read_double(const RowScan *scan, const Column *column); /* must not be null */

/* As read_key, but blank text is null too, as a spreadsheet's empty cell is. */
extern Key *read_optional_key(const RowScan *scan, Column *column, Dictionary *dictionary);

#endif
