/*
 * customers.h
 *	  Finds the customer that each order names, and gives the order what that row says.
 */
#ifndef PAPECP_PG_READING_CUSTOMERS_H
#define PAPECP_PG_READING_CUSTOMERS_H

#include "pg/reading/customer_table.h"

/*
 * `customer` is the orders' column, and `customers` is NULL if there is no relation to read.
 * Afterwards the orders of one customer have one Key, however each of them spelled it.
 */
extern void read_customers(Input *input, Column *customer, const Customers *customers);

/* The Key that the orders have now, for any Key of Input.customer_keys. */
extern const Key *customer_spelled(const Key *spelling);

#endif
