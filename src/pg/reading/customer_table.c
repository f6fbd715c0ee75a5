/*
 * customer_table.c
 *	  Decides which relation holds the orders' customers, and which columns to read from it.
 */
#include "postgres.h"

#include "access/relation.h"
#include "catalog/namespace.h"
#include "catalog/partition.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "pg/reading/customer_table.h"
#include "pg/reading/places.h"
#include "pg/reading/terms.h"
#include "pg/relations/columns.h"
#include "pg/relations/lookup.h"
#include "pg/relations/source.h"

#define USUAL_CUSTOMERS "customers"

/* A relation that may hold the customers, and the column that a foreign key points to, or 0. */
typedef struct Candidate
{
	Oid relation;
	AttrNumber key;
} Candidate;

/* What the orders lack.  Windows, zones and the like are taken from the customers in any case. */
typedef enum Needs
{
	NEEDS_LOCATION,
	NEEDS_DISTANCE,
	NEEDS_NEITHER
} Needs;

static const Candidate *
find_candidate(const List *candidates, Oid relation)
{
	ListCell *cell;

	foreach (cell, candidates)
		if (((const Candidate *) lfirst(cell))->relation == relation)
			return lfirst(cell);
	return NULL;
}

static List *
add_candidate(List *candidates, Oid relation, AttrNumber key)
{
	Candidate *candidate = palloc(sizeof(Candidate));

	*candidate = (Candidate){relation, key};
	return find_candidate(candidates, relation) != NULL ? candidates
														: lappend(candidates, candidate);
}

/* A foreign key to a partitioned table is repeated in the catalog for each partition. */
static List *
without_partitions(const List *candidates)
{
	List *kept = NIL;
	ListCell *cell;

	foreach (cell, candidates)
	{
		Candidate *candidate = lfirst(cell);

		if (!get_rel_relispartition(candidate->relation) ||
			find_candidate(candidates, get_partition_parent(candidate->relation, true)) == NULL)
			kept = lappend(kept, candidate);
	}
	return kept;
}

static List *
foreign_key_targets(const Column *customer)
{
	List *targets = NIL;
	Relation orders;
	ListCell *cell;

	if (!OidIsValid(customer->source->relation))
		return NIL;
	orders = relation_open(customer->source->relation, NoLock);
	foreach (cell, RelationGetFKeyList(orders))
	{
		const ForeignKeyCacheInfo *key = lfirst(cell);

		if (key->nkeys == 1 && key->conkey[0] == customer->number)
			targets = add_candidate(targets, key->confrelid, key->confkey[0]);
	}
	relation_close(orders, NoLock);
	return without_partitions(targets);
}

static Oid
find_usual_customers(const Source *orders)
{
	Oid relation = InvalidOid;

	if (OidIsValid(orders->relation))
		relation = get_relname_relid(USUAL_CUSTOMERS, get_rel_namespace(orders->relation));
	if (!OidIsValid(relation))
		relation = RelnameGetRelid(USUAL_CUSTOMERS);
	return relation != orders->relation ? relation : InvalidOid;
}

static List *
list_candidates(const Input *input, const Column *customer)
{
	Oid chosen = input->call->request.customers;
	List *targets = foreign_key_targets(customer);
	const Candidate *target;

	if (!OidIsValid(chosen) && targets != NIL)
		return targets;
	if (!OidIsValid(chosen))
		chosen = find_usual_customers(input->source);
	if (!OidIsValid(chosen))
		return NIL;
	target = find_candidate(targets, chosen);
	return add_candidate(NIL, chosen, target != NULL ? target->key : 0);
}

static Customers *
examine_candidate(Input *input, const Candidate *candidate, Needs needs)
{
	Customers *customers = palloc0(sizeof(Customers));
	Source *source = open_relation(candidate->relation);
	LocationColumns *location = &customers->location;
	bool has_terms;

	customers->source = source;
	if (candidate->key != 0)
	{
		/* A foreign key covers a table's partitions, but not the tables that inherit from it. */
		source->only = get_rel_relkind(candidate->relation) == RELKIND_RELATION;
		customers->columns[ROLE_CUSTOMER] = column_at(source, candidate->key);
	}
	if (needs == NEEDS_LOCATION)
	{
		*location = find_location_columns(source, input->call);
		if (!has_location(location))
			return NULL;
	}
	else if (needs == NEEDS_DISTANCE)
		location->distance =
			check_number_column(column_for(source, &input->call->request, ROLE_DISTANCE));
	place_by_role(location, customers->columns);

	has_terms = find_term_columns(input, source, customers->columns);
	return has_terms || has_location(location) || location->distance != NULL ? customers : NULL;
}

/* The candidates that have a location or, if none is needed, anything else to read. */
static List *
useful_customers(Input *input, const Column *customer, Needs needs)
{
	List *useful = NIL;
	ListCell *cell;

	foreach (cell, list_candidates(input, customer))
	{
		Customers *customers = examine_candidate(input, lfirst(cell), needs);

		if (customers != NULL)
			useful = lappend(useful, customers);
	}
	return useful;
}

static Customers *
choose_customers(Input *input, const Column *customer, Needs needs)
{
	List *useful = customer != NULL ? useful_customers(input, customer, needs) : NIL;

	if (list_length(useful) > 1)
		ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_PARAMETER),
				errmsg("the customers of %s are ambiguous", input->source->label),
				errdetail("Column \"%s\" has foreign keys to %s and %s.", customer->name,
						  ((Customers *) linitial(useful))->source->sql_name,
						  ((Customers *) lsecond(useful))->source->sql_name),
				errhint("Choose one with the customers argument."));
	return useful != NIL ? linitial(useful) : NULL;
}

static Column *
find_customer_key(const Source *source, const Request *request)
{
	Column *key = column_for(source, request, ROLE_CUSTOMER);

	if (key == NULL)
		key = column_named(source, "customer_id");
	if (key == NULL)
		key = column_named(source, "id");
	if (key == NULL)
		key = primary_key_column(source);
	if (key == NULL)
		refuse_missing_column(source, request, ROLE_CUSTOMER);
	return key;
}

/* Whether 007 is customer 7 is for the user to say. */
static void
check_comparable(const Column *key, const Column *customer)
{
	bool alike = key->type == customer->type ||
				 (is_number_type(key->type) && is_number_type(customer->type)) ||
				 (is_string_type(key->type) && is_string_type(customer->type));

	if (!alike || !can_look_up(key))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" of %s cannot be compared with column \"%s\" of %s",
					   customer->name, customer->source->label, key->name, key->source->label),
				errdetail("Their types are %s and %s.", format_type_be(customer->type),
						  format_type_be(key->type)),
				errhint("Cast it in a view or a query: %s::%s.", quote_identifier(customer->name),
						format_type_with_typemod(key->type, -1)));
}

static void
refuse_missing_location(const Input *input, const Column *customer)
{
	const Request *request = &input->call->request;
	const Source *source =
		OidIsValid(request->customers) ? open_relation(request->customers) : input->source;

	if (OidIsValid(request->customers) && customer == NULL)
		refuse_missing_column(input->source, request, ROLE_CUSTOMER);
	for (Role role = ROLE_LOCATION; role <= ROLE_LATITUDE; role++)
		if (request->columns[role].name != NULL && column_for(source, request, role) == NULL)
			refuse_missing_column(source, request, role);
	ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN), errmsg("%s has no location", source->label),
			source == input->source && customer != NULL
				? errdetail("Nor does column \"%s\" lead to a table that has one.", customer->name)
				: 0,
			errhint("Add a geom column, or lon and lat, or pass a relation that has them as the "
					"customers argument."));
}

const Customers *
find_customers(Input *input, const Column *customer, LocationColumns *on_orders)
{
	const Request *request = &input->call->request;
	Customers *customers = NULL;

	if (OidIsValid(request->customers))
		customers = choose_customers(input, customer, NEEDS_LOCATION);
	if (customers != NULL)
		*on_orders = (LocationColumns){
			.distance = check_number_column(column_for(input->source, request, ROLE_DISTANCE))};
	else
	{
		*on_orders = find_location_columns(input->source, input->call);
		if (!has_location(on_orders))
			customers = choose_customers(input, customer, NEEDS_LOCATION);
		else if (on_orders->distance == NULL)
			customers = choose_customers(input, customer, NEEDS_DISTANCE);
		else if (input->timed || input->has_features || input->has_zones)
			customers = choose_customers(input, customer, NEEDS_NEITHER);
	}

	/* A customers argument that nothing is read from is a mistake, not a thing to ignore. */
	if (customers == NULL && (!has_location(on_orders) || OidIsValid(request->customers)))
		refuse_missing_location(input, customer);
	if (request->columns[ROLE_DISTANCE].name != NULL && on_orders->distance == NULL &&
		(customers == NULL || customers->location.distance == NULL))
		refuse_missing_column(input->source, request, ROLE_DISTANCE);

	if (customers != NULL)
	{
		Column **key = &customers->columns[ROLE_CUSTOMER];

		if (*key == NULL)
			*key = find_customer_key(customers->source, request);
		check_comparable(*key, customer);
	}
	return customers;
}
