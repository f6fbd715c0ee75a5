/*
 * order_columns.h
 *	  Finds the columns to read from the orders and from their customers.
 */
#ifndef PAPECP_PG_READING_ORDER_COLUMNS_H
#define PAPECP_PG_READING_ORDER_COLUMNS_H

#include "pg/reading/customer_table.h"

typedef struct OrderColumns
{
	Column *by_role[ROLE_COUNT]; /* NULL where there is none, or no use for it */
	LocationColumns location;
	const Customers *customers; /* NULL if nothing is read from them */
} OrderColumns;

/* Needs the depots and the fleet, which decide what is read. */
extern OrderColumns find_order_columns(Input *input);

#endif
