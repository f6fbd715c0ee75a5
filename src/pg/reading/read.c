/*
 * read.c
 *	  Reads the input of a call, step by step.
 */
#include "postgres.h"

#include "pg/arguments/call.h"
#include "pg/base/dictionary.h"
#include "pg/reading/bearings.h"
#include "pg/reading/categories.h"
#include "pg/reading/customers.h"
#include "pg/reading/depots.h"
#include "pg/reading/fleet.h"
#include "pg/reading/orders.h"
#include "pg/reading/places.h"
#include "pg/reading/read.h"

Input *
read_input(Call *call)
{
	Input *input = palloc0(sizeof(Input));
	const Customers *customers;

	input->call = call;
	input->places = dictionary_create();
	input->customer_keys = dictionary_create();
	input->category_keys = dictionary_create();
	input->depot_keys = dictionary_create();
	input->lock_keys = dictionary_create();

	/* The caller's views and policies may call functions that rely on the caller's search path. */
	read_depots(input);
	read_fleet(input);
	customers = read_orders(input);
	if (customers != NULL)
		read_customers(input, customers);
	assign_categories(input);

	pin_search_path(call);
	project_places(input);
	assign_depots(input);
	measure_deliveries(input);
	return input;
}
