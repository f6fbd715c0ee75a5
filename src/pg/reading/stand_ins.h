/*
 * stand_ins.h
 *	  Opens the relations that the `setup` option puts in the place of set-up tables.
 */
#ifndef PAPECP_PG_READING_STAND_INS_H
#define PAPECP_PG_READING_STAND_INS_H

#include "pg/relations/source.h"

/* Takes the locks that reading them would. */
extern void lock_stand_ins(const Call *call);

/*
 * Checks the rows that are valid on the plan's date, and returns them as a source with the set-up
 * table's columns and no relation.
 */
extern const Source *open_stand_in(const Call *call, SetupPart part);

#endif
