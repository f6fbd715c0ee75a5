/*
 * orders.h
 *	  Finds the columns of the orders, and reads their rows.
 */
#ifndef PAPECP_PG_READING_ORDERS_H
#define PAPECP_PG_READING_ORDERS_H

#include "pg/reading/customers.h"

/* Returns the customers that remain to be read, if any. */
extern const Customers *read_orders(Input *input);

#endif
