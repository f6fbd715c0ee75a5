/*
 * customers.h
 *	  Decides which relation holds the orders' locations, and reads the customers that they name.
 */
#ifndef PAPECP_PG_READING_CUSTOMERS_H
#define PAPECP_PG_READING_CUSTOMERS_H

#include "pg/reading/places.h"

/* The customers relation that an input's orders refer to. */
typedef struct Customers
{
	const Source *source;
	Column *key;
	LocationColumns location;
	const char *condition; /* SQL that matches its key to an order's */
} Customers;

extern const Customers *find_customers(const Input *input, const Column *customer,
									   LocationColumns *on_orders);
extern void read_customers(Input *input, const Customers *customers);

#endif
