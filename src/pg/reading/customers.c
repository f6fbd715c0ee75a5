/*
 * customers.c
 *	  Decides which relation holds the orders' locations, and reads the customers that they name.
 */
#include "postgres.h"

#include "access/relation.h"
#include "catalog/namespace.h"
#include "catalog/partition.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "pg/reading/customers.h"
#include "pg/reading/places.h"
#include "pg/relations/columns.h"
#include "pg/relations/source.h"

#define USUAL_CUSTOMERS "customers"

/* A relation that may hold the customers, and the column that a foreign key points to, or 0. */
typedef struct Candidate
{
	Oid relation;
	AttrNumber key;
} Candidate;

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

/* The candidates that have a location or, if none is needed, a contract distance. */
static List *
useful_customers(const Input *input, const Column *customer, bool needs_location)
{
	const Request *request = &input->call->request;
	List *useful = NIL;
	ListCell *cell;

	foreach (cell, list_candidates(input, customer))
	{
		const Candidate *candidate = lfirst(cell);
		Customers *customers = palloc0(sizeof(Customers));

		customers->source = open_relation(candidate->relation);
		if (candidate->key != 0)
			customers->key = column_at(customers->source, candidate->key);
		if (needs_location)
			customers->location = find_location_columns(customers->source, input->call);
		else
			customers->location.distance =
				check_number_column(column_for(customers->source, request, ROLE_DISTANCE));

		if (needs_location ? has_location(&customers->location)
						   : customers->location.distance != NULL)
			useful = lappend(useful, customers);
	}
	return useful;
}

static Customers *
choose_customers(const Input *input, const Column *customer, bool needs_location)
{
	List *useful = customer != NULL ? useful_customers(input, customer, needs_location) : NIL;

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

/* format_type() would say "character", which in a cast means char(1). */
static char *
qualified_type_name(Oid type)
{
	HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));
	Form_pg_type form;
	char *name;

	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "cache lookup failed for type %u", type);
	form = (Form_pg_type) GETSTRUCT(tuple);
	name = quote_qualified_identifier(get_namespace_name_or_temp(form->typnamespace),
									  NameStr(form->typname));
	ReleaseSysCache(tuple);
	return name;
}

/*
 * The operator is the key type's own, named with its schema: nothing on the search path can stand
 * in for it, and an index on the key serves it.
 */
static char *
match_condition(const Column *key, const Column *customer)
{
	char *left = psprintf("source.%s", quote_identifier(key->name));
	Oid equals = lookup_type_cache(key->type, TYPECACHE_EQ_OPR)->eq_opr;
	bool both_text = TypeCategory(key->type) == TYPCATEGORY_STRING &&
					 TypeCategory(customer->type) == TYPCATEGORY_STRING;
	StringInfoData condition;

	if (is_number_type(key->type) && is_number_type(customer->type))
		return psprintf("%s OPERATOR(pg_catalog.=) wanted.key::pg_catalog.%s", left,
						is_integer_type(customer->type) ? "int8" : "numeric");

	/* Whether 007 is customer 7 is for the user to say. */
	if (!OidIsValid(equals) || (key->type != customer->type && !both_text))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" of %s cannot be compared with column \"%s\" of %s",
					   customer->name, customer->source->label, key->name, key->source->label),
				errdetail("Their types are %s and %s.", format_type_be(customer->type),
						  format_type_be(key->type)),
				errhint("Cast it in a view or a query: %s::%s.", quote_identifier(customer->name),
						format_type_with_typemod(key->type, -1)));

	initStringInfo(&condition);
	generate_operator_clause(&condition, left, key->type, equals,
							 psprintf("wanted.key::%s", qualified_type_name(key->type)), key->type);
	return condition.data;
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

/* Also sets the columns to read from the orders themselves.  Returns NULL if those suffice. */
const Customers *
find_customers(const Input *input, const Column *customer, LocationColumns *on_orders)
{
	const Request *request = &input->call->request;
	Customers *customers = NULL;

	if (OidIsValid(request->customers))
		customers = choose_customers(input, customer, true);
	if (customers != NULL)
		*on_orders = (LocationColumns){
			.distance = check_number_column(column_for(input->source, request, ROLE_DISTANCE))};
	else
	{
		*on_orders = find_location_columns(input->source, input->call);
		if (!has_location(on_orders) || on_orders->distance == NULL)
			customers = choose_customers(input, customer, !has_location(on_orders));
	}

	/* A customers argument that nothing is read from is a mistake, not a thing to ignore. */
	if (customers == NULL && (!has_location(on_orders) || OidIsValid(request->customers)))
		refuse_missing_location(input, customer);
	if (request->columns[ROLE_DISTANCE].name != NULL && on_orders->distance == NULL &&
		(customers == NULL || customers->location.distance == NULL))
		refuse_missing_column(input->source, request, ROLE_DISTANCE);

	if (customers != NULL)
	{
		if (customers->key == NULL)
			customers->key = find_customer_key(customers->source, request);
		customers->condition = match_condition(customers->key, customer);
	}
	return customers;
}

static Datum
key_array(const Dictionary *dictionary)
{
	ArrayBuildState *array = initArrayResult(TEXTOID, CurrentMemoryContext, true);
	ListCell *cell;

	foreach (cell, dictionary->keys)
	{
		text *key = cstring_to_text(((const Key *) lfirst(cell))->text);

		CHECK_FOR_INTERRUPTS();
		accumArrayResult(array, PointerGetDatum(key), false, TEXTOID, CurrentMemoryContext);
		pfree(key);
	}
	return makeArrayResult(array, CurrentMemoryContext);
}

static void
read_sites(Input *input, const Customers *customers)
{
	const LocationColumns *location = &customers->location;
	Column *columns[] = {location->shape, location->longitude, location->latitude,
						 location->distance};
	RowScan *scan = scan_matches(customers->source, columns, lengthof(columns),
								 customers->condition, key_array(input->customer_keys));

	while (scan_next(scan))
	{
		Key *key = list_nth(input->customer_keys->keys, (int) DatumGetInt64(scan->values[0]) - 1);

		if (key->value != NULL)
			ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
					errmsg("column \"%s\" of %s has customer \"%s\" more than once",
						   customers->key->name, customers->source->label, key->text),
					errhint("Keep one row for each customer, or put the location on the orders."));
		key->value = MemoryContextAlloc(input->call->memory, sizeof(Site));
		*(Site *) key->value = read_site(input, scan, location);
	}
}

/* Only the customers that have orders are read, which may be few of a large table. */
void
read_customers(Input *input, const Customers *customers)
{
	read_sites(input, customers);
	for (int32 i = 0; i < input->count; i++)
	{
		Delivery *delivery = &input->deliveries[i];
		const Site *site = delivery->customer != NULL ? delivery->customer->value : NULL;

		CHECK_FOR_INTERRUPTS();
		if (site != NULL && delivery->site.contract_distance == NO_CONTRACT)
			delivery->site.contract_distance = site->contract_distance;
		if (!has_location(&customers->location))
			continue;
		if (site != NULL)
			delivery->site.place = site->place;
		else
			delivery->reasons |= BECAUSE(REASON_UNKNOWN_CUSTOMER);
	}
}
