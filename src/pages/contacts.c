/*
 * contacts.c
 *	  Reads the names, addresses, phones and notes of a plan's customers.
 *
 * A relation that the caller names must serve, or it is an error.  One that is only found by way
 * of the plan gives what it has and the caller may read.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"

#include "pages/contacts.h"
#include "pages/json.h"
#include "pg/relations/columns.h"
#include "pg/relations/lookup.h"
#include "pg/relations/values.h"

/* A key that the plan saved, and the next that the relation holds equal to it. */
typedef struct SavedKey
{
	const char *text;
	struct SavedKey *next;
} SavedKey;

struct Contacts
{
	const Source *source;
	bool is_named;    /* by the caller */
	bool is_by_order; /* the plan has no customers, so its rows are matched to the orders */
	Column *columns[CONTACT_COLUMNS];
	JsonbContainer *keys; /* a list, from queries/customers.sql */
};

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
		if (column != NULL && (contacts->is_named || may_select(column)))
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

static Lookup *
index_saved_keys(const Contacts *contacts)
{
	uint32 count = JsonContainerSize(contacts->keys);
	Lookup *lookup = create_lookup(contacts->columns[CONTACT_KEY], (int) count);

	for (uint32 i = 0; i < count; i++)
	{
		const JsonbValue *item = getIthJsonbValueFromContainer(contacts->keys, i);
		Oid type = json_member(item, "is_number")->val.boolean ? NUMERICOID : TEXTOID;
		SavedKey *key = palloc(sizeof(SavedKey));
		SavedKey *first;

		*key = (SavedKey){.text = json_text(json_member(item, "key"))};
		first = add_to_lookup(lookup, key->text, type, key);
		if (first != NULL && first != key)
		{
			key->next = first->next;
			first->next = key;
		}
	}
	return lookup;
}

static TupleDesc
describe_contacts(void)
{
	TupleDesc columns = CreateTemplateTupleDesc(CONTACT_COLUMNS + 1);

	for (int role = 0; role < CONTACT_COLUMNS; role++)
		TupleDescInitEntry(columns, (AttrNumber) (role + 1), contact_roles[role], TEXTOID, -1, 0);
	TupleDescInitEntry(columns, CONTACT_COLUMNS + 1, "by_order", BOOLOID, -1, 0);
	return columns;
}

static void
copy_matches(const Contacts *contacts, Tuplestorestate *rows, TupleDesc columns)
{
	Lookup *lookup = index_saved_keys(contacts);
	Filter filter = lookup_filter(lookup);
	RowScan *scan = scan_filtered(contacts->source, contacts->columns, CONTACT_COLUMNS, &filter, 1);
	Datum values[CONTACT_COLUMNS + 1] = {[CONTACT_COLUMNS] = BoolGetDatum(contacts->is_by_order)};
	bool nulls[CONTACT_COLUMNS + 1] = {false};

	while (scan_next(scan))
		for (const SavedKey *key = look_up(lookup, scan); key != NULL; key = key->next)
		{
			for (int role = 0; role < CONTACT_COLUMNS; role++)
			{
				const char *text =
					role == CONTACT_KEY ? key->text : read_text(scan, contacts->columns[role]);

				nulls[role] = text == NULL;
				values[role] = text != NULL ? CStringGetTextDatum(text) : 0;
			}
			tuplestore_putvalues(rows, columns, values, nulls);
		}
	destroy_lookup(lookup);

	if (contacts->is_named && JsonContainerSize(contacts->keys) > 0 &&
		tuplestore_tuple_count(rows) == 0)
		ereport(WARNING, errmsg("no row of %s matches the plan's orders", contacts->source->label),
				errdetail("It was matched on column \"%s\".", contacts->columns[CONTACT_KEY]->name),
				errhint("Name another in the options: {\"columns\": {\"customer\": \"...\"}}."));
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

Contacts *
open_contacts(Queries *queries, const PageOptions *options)
{
	Contacts *contacts = palloc0(sizeof(Contacts));
	Oid relation = options->customers.relation;
	JsonbValue hints = {.type = jbvNull};

	contacts->is_named = OidIsValid(relation);
	if (!options->customers.is_off)
	{
		hints = json_root(select_document(queries, "customers"));
		contacts->is_by_order = json_member(&hints, "by_order")->val.boolean;
		contacts->keys = json_member(&hints, "keys")->val.binary.data;
		if (!contacts->is_named)
			relation = atooid(json_text(json_member(&hints, "relation")));
	}
	if (!OidIsValid(relation))
	{
		refuse_columns_of_nothing(options);
		return NULL;
	}
	contacts->source = open_relation(relation);
	find_columns(contacts, options, &hints);
	if (!can_serve(contacts))
		return NULL;
	lock_for_scan(contacts->source, contacts->columns, CONTACT_COLUMNS);
	return contacts;
}

void
keep_contacts(Queries *queries, const Contacts *contacts)
{
	TupleDesc columns = describe_contacts();
	Tuplestorestate *rows = begin_rows(queries);

	if (contacts != NULL)
		copy_matches(contacts, rows, columns);
	name_rows(rows, columns, "contacts");
}
