/*
 * depot.c
 *	  A depot, from papecp_depots or from the depot argument.
 */
#include "postgres.h"

#include "pg/input/depot.h"

const char *
describe_depot(const Depot *depot)
{
	return depot->name != NULL ? psprintf("depot \"%s\"", depot->name) : "the depot";
}
