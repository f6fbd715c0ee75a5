/*
 * orders.h
 *	  Reads the rows of the orders.
 */
#ifndef PAPECP_PG_READING_ORDERS_H
#define PAPECP_PG_READING_ORDERS_H

#include "pg/reading/order_columns.h"

extern void read_orders(Input *input, const OrderColumns *columns);

/* An audit reads an order more than once, and decides later whether to refuse that. */
extern void refuse_repeated_order(const Input *input, const Key *key);

#endif
