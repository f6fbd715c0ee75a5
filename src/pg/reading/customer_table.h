/*
 * customer_table.h
 *	  Decides which relation holds the orders' customers, and which columns to read from it.
 */
#ifndef PAPECP_PG_READING_CUSTOMER_TABLE_H
#define PAPECP_PG_READING_CUSTOMER_TABLE_H

#include "pg/reading/places.h"

typedef struct Customers
{
	const Source *source;
	Column *columns[ROLE_COUNT]; /* NULL where there is none, or no use for it */
	LocationColumns location;
} Customers;

/*
 * Returns NULL if the orders suffice.  Also sets the location's columns to read from the orders
 * themselves.  `customer` is the orders' column, or NULL.
 */
extern const Customers *find_customers(Input *input, const Column *customer,
									   LocationColumns *on_orders);

#endif
