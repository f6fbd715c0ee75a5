/*
 * contacts.c
 *	  Reads the names, addresses, phones and notes of a plan's customers.
 *
 * A relation that the caller names must serve, or it is an error.  One that is only found by way
 * of the plan gives what it has and the caller may read.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/typcache.h"

#include "pages/contacts.h"
#include "pages/json.h"
#include "pg/relations/columns.h"

typedef struct Contacts
{
	const Source *source;
	bool is_named;    /* by the caller */
	bool is_by_order; /* the plan has no customers, so its rows are matched to the orders */
	Column *columns[CONTACT_COLUMNS];
} Contacts;

static bool
may_read(const Column *column)
{
	Oid relation = column->source->relation;

	return pg_class_aclcheck(relation, GetUserId(), ACL_SELECT) == ACLCHECK_OK ||
		   pg_attribute_aclcheck(relation, column->number, GetUserId(), ACL_SELECT) == ACLCHECK_OK;
}

/* The column that the solver would match on, from the hints of queries/customers.sql. */
static Column *
usual_key(const Contacts *contacts, const JsonbValue *hints)
{
	const Source *source = contacts->source;
	const JsonbValue *referenced =
		json_member(json_member(hints, "referenced"), psprintf("%u", source->relation));
	Column *key = referenced != NULL ? column_named(source, json_text(referenced)) : NULL;

	if (key == NULL)
		key = column_named(source, json_text(json_member(hints, "key")));
	/* Any table may have an id, but only the orders' own is an order's. */
	if (contacts->is_by_order &&
		source->relation != atooid(json_text(json_member(hints, "orders"))))
		return key;
	if (key == NULL)
		key = column_named(source, "id");
	return key != NULL ? key : primary_key_column(source);
}

static void
find_columns(Contacts *contacts, const PageOptions *options, const JsonbValue *hints)
{
	for (int role = 0; role < CONTACT_COLUMNS; role++)
	{
		const ColumnChoice *choice = &options->columns[role];
		Column *column = NULL;

		if (choice->name != NULL)
			column = require_column_named(contacts->source, choice->name);
		else if (role == CONTACT_KEY)
			column = usual_key(contacts, hints);
		else if (!choice->given)
			column = column_named(contacts->source, contact_roles[role]);
		if (column != NULL && (contacts->is_named || may_read(column)))
			contacts->columns[role] = column;
	}
}

static bool
can_serve(const Contacts *contacts)
{
	bool has_key = contacts->columns[CONTACT_KEY] != NULL;
	bool has_detail = false;

	for (int role = CONTACT_NAME; role < CONTACT_COLUMNS; role++)
		has_detail |= contacts->columns[role] != NULL;

	if (contacts->is_named && !has_key)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("%s has no column to match the plan's %s on", contacts->source->label,
					   contacts->is_by_order ? "orders" : "customers"),
				errhint("Name it in the options: {\"columns\": {\"customer\": \"...\"}}."));
	if (contacts->is_named && !has_detail)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("%s has no name, address, phone or note column", contacts->source->label),
				errhint("Name them in the options: {\"columns\": {\"name\": \"...\"}}."));
	return has_key && has_detail;
}

/* A saved key is text.  One that is no number matches no number, and is no error. */
static const char *
as_number(const char *saved, const Column *key)
{
	bool whole = is_integer_type(key->type);

	return psprintf("CASE WHEN %s OPERATOR(pg_catalog.~) '%s' THEN %s::pg_catalog.numeric%s END",
					saved, whole ? "^-?[0-9]{1,19}([.]0+)?$" : "^-?[0-9]+([.][0-9]+)?$", saved,
					whole ? "::pg_catalog.int8" : "");
}

/* By the key's own equality, which its index serves. */
static const char *
match_condition(const Contacts *contacts)
{
	const Column *key = contacts->columns[CONTACT_KEY];
	const char *column = psprintf("source.%s", quote_identifier(key->name));
	const char *saved = contacts->is_by_order ? "saved.order_key" : "saved.customer_key";
	Oid equals = lookup_type_cache(key->type, TYPECACHE_EQ_OPR)->eq_opr;
	StringInfoData condition;

	if (is_number_type(key->type))
		return psprintf("%s OPERATOR(pg_catalog.=) %s", column, as_number(saved, key));
	if (!OidIsValid(equals))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" of %s has type %s, which cannot be a key", key->name,
					   key->source->label, format_type_be(key->type)));

	initStringInfo(&condition);
	generate_operator_clause(
		&condition, column, key->type, equals,
		psprintf("%s::%s", saved,
				 format_type_extended(key->type, -1,
									  FORMAT_TYPE_TYPEMOD_GIVEN | FORMAT_TYPE_FORCE_QUALIFY)),
		key->type);
	return condition.data;
}

static uint64
keep_matches(Queries *queries, const Contacts *contacts)
{
	StringInfoData sql;

	initStringInfo(&sql);
	appendStringInfoString(&sql, "SELECT saved.order_key");
	for (int role = CONTACT_NAME; role < CONTACT_COLUMNS; role++)
	{
		const Column *column = contacts->columns[role];

		appendStringInfo(&sql, ", %s::pg_catalog.text AS %s",
						 column != NULL ? psprintf("source.%s", quote_identifier(column->name))
										: "NULL",
						 contact_roles[role]);
	}
	appendStringInfo(&sql, " FROM %s.papecp_plan_orders saved", queries->schema_name);
	if (contacts->source == NULL)
		appendStringInfoString(&sql, " WHERE false");
	else
		appendStringInfo(&sql,
						 " JOIN %s source ON %s WHERE saved.plan_id OPERATOR(pg_catalog.=) $1",
						 contacts->source->sql_name, match_condition(contacts));
	return keep_rows(queries, "contacts", sql.data);
}

static void
refuse_columns_of_nothing(const PageOptions *options)
{
	for (int role = 0; role < CONTACT_COLUMNS; role++)
		if (options->columns[role].name != NULL)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("option \"columns\" needs the option \"customers\""),
					errhint("Name the table or the view that has column \"%s\".",
							options->columns[role].name));
}

static Contacts
find_contacts(Queries *queries, const PageOptions *options)
{
	Contacts contacts = {.source = options->customers, .is_named = options->customers != NULL};

	if (contacts.is_named || options->finds_customers)
	{
		JsonbValue hints = json_root(select_document(queries, "customers"));
		Oid found = atooid(json_text(json_member(&hints, "relation")));

		contacts.is_by_order = json_member(&hints, "by_order")->val.boolean;
		if (!contacts.is_named && OidIsValid(found))
			contacts.source = open_relation(found);
		if (contacts.source != NULL)
		{
			find_columns(&contacts, options, &hints);
			return can_serve(&contacts) ? contacts : (Contacts){0};
		}
	}
	refuse_columns_of_nothing(options);
	return contacts;
}

void
keep_contacts(Queries *queries, const PageOptions *options)
{
	Contacts contacts = find_contacts(queries, options);

	if (keep_matches(queries, &contacts) == 0 && contacts.is_named)
		ereport(WARNING,
				errmsg("no row of %s matches an order of plan " INT64_FORMAT,
					   contacts.source->label, queries->plan_id),
				errdetail("It was matched on column \"%s\".", contacts.columns[CONTACT_KEY]->name),
				errhint("Name another in the options: {\"columns\": {\"customer\": \"...\"}}."));
}
