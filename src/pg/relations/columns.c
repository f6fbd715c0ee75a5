/*
 * columns.c
 *	  Finds the columns of a source by name and by role, and checks their types.
 */
#include "postgres.h"

#include "access/sysattr.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_constraint.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/formatting.h"
#include "utils/lsyscache.h"

#include "pg/arguments/request.h"
#include "pg/relations/columns.h"
#include "pg/spatial/postgis.h"

Column *
column_at(const Source *source, AttrNumber number)
{
	Form_pg_attribute attribute = TupleDescAttr(source->columns, number - 1);
	Column *column = palloc0(sizeof(Column));
	Oid output;
	bool is_varlena;

	column->source = source;
	column->name = pstrdup(NameStr(attribute->attname));
	column->number = number;
	column->type = getBaseType(attribute->atttypid);
	column->collation = OidIsValid(attribute->attcollation) ? attribute->attcollation
															: get_typcollation(column->type);
	column->position = number - 1;
	getTypeOutputInfo(column->type, &output, &is_varlena);
	fmgr_info(output, &column->output);
	return column;
}

static const char *
fold_name(const char *name)
{
	size_t length = strlen(name);

	/* ASCII is folded apart from the locale, where a Turkish I would not become i. */
	for (size_t i = 0; i < length; i++)
		if (IS_HIGHBIT_SET(name[i]))
			return str_tolower(name, length, DEFAULT_COLLATION_OID);
	return asc_tolower(name, length);
}

static Column *
match_column(const Source *source, const char *name, bool any_case)
{
	const char *wanted = any_case ? fold_name(name) : name;
	Column *match = NULL;

	for (int i = 0; i < source->columns->natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(source->columns, i);
		const char *candidate = NameStr(attribute->attname);

		if (attribute->attisdropped ||
			strcmp(wanted, any_case ? fold_name(candidate) : candidate) != 0)
			continue;
		if (match != NULL)
			ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
					errmsg("column \"%s\" of %s is ambiguous", name, source->label),
					errdetail("It could be \"%s\" or \"%s\".", match->name, candidate),
					errhint("Rename one, or give the exact name in the \"columns\" option."));
		match = column_at(source, (AttrNumber) (i + 1));
	}
	return match;
}

Column *
column_named(const Source *source, const char *name)
{
	Column *column = match_column(source, name, false);

	return column != NULL ? column : match_column(source, name, true);
}

Column *
require_column_named(const Source *source, const char *name)
{
	Column *column = column_named(source, name);

	if (column == NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("%s has no column \"%s\"", source->label, name));
	return column;
}

Column *
primary_key_column(const Source *source)
{
	Oid constraint;
	int member;

	if (!OidIsValid(source->relation) ||
		!bms_get_singleton_member(get_primary_key_attnos(source->relation, true, &constraint),
								  &member))
		return NULL;
	return column_at(source, (AttrNumber) (member + FirstLowInvalidHeapAttributeNumber));
}

Column *
column_for(const Source *source, const Request *request, Role role)
{
	const ColumnChoice *choice = &request->columns[role];
	Column *column = NULL;

	if (choice->given)
		return choice->name != NULL ? column_named(source, choice->name) : NULL;
	for (const char *const *name = role_names[role].usual; *name != NULL && column == NULL; name++)
		column = match_column(source, *name, true);
	return column;
}

const Column *
unused_column_for(const Source *source, const Request *request, Role role)
{
	const ColumnChoice *choice = &request->columns[role];
	const char *name = choice->given ? choice->name : role_names[role].usual[0];

	for (int i = 0; i < source->columns->natts && name != NULL; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(source->columns, i);

		if (!attribute->attisdropped &&
			strcmp(fold_name(name), fold_name(NameStr(attribute->attname))) == 0)
			return column_at(source, (AttrNumber) (i + 1));
	}
	return NULL;
}

void
refuse_missing_column(const Source *source, const Request *request, Role role)
{
	const RoleNames *names = &role_names[role];
	StringInfoData usual;

	if (request->columns[role].name != NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("%s has no column \"%s\"", source->label, request->columns[role].name),
				errhint("The \"columns\" option names it as the %s column.", names->role));

	initStringInfo(&usual);
	for (int i = 0; names->usual[i] != NULL; i++)
		appendStringInfo(&usual, "%s%s", i > 0 ? " or " : "", names->usual[i]);
	ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
			errmsg("%s has no %s column", source->label, names->role),
			errhint("Call it %s, or name it in the options: {\"columns\": {\"%s\": \"...\"}}.",
					usual.data, names->role));
}

bool
may_select(const Column *column)
{
	Oid relation = column->source->relation;

	return pg_class_aclcheck(relation, GetUserId(), ACL_SELECT) == ACLCHECK_OK ||
		   pg_attribute_aclcheck(relation, column->number, GetUserId(), ACL_SELECT) == ACLCHECK_OK;
}

bool
is_string_type(Oid type)
{
	return TypeCategory(type) == TYPCATEGORY_STRING;
}

bool
is_integer_type(Oid type)
{
	return type == INT2OID || type == INT4OID || type == INT8OID;
}

bool
is_number_type(Oid type)
{
	return is_integer_type(type) || type == NUMERICOID || type == FLOAT4OID || type == FLOAT8OID;
}

/* `remedy` is the expression that would do. */
static void
refuse_type(const Column *column, const char *wanted, const char *remedy)
{
	ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("column \"%s\" of %s has type %s, but must be %s", column->name,
				   column->source->label, format_type_be(column->type), wanted),
			errhint("Cast it in a view or a query: %s.", remedy));
}

static char *
cast_to(const Column *column, const char *type)
{
	return psprintf("%s::%s", quote_identifier(column->name), type);
}

/* Text is never parsed here: only its owner knows whether 1,250 is more than a thousand. */
Column *
check_number_column(Column *column)
{
	if (column != NULL && !is_number_type(column->type))
		refuse_type(column, "a number",
					psprintf("%s, or replace(%s, ',', '.')::numeric for decimal commas",
							 cast_to(column, "numeric"), quote_identifier(column->name)));
	return column;
}

Column *
check_spatial_column(Column *column, const Postgis *postgis)
{
	if (column != NULL && !postgis_is_spatial(postgis, column->type))
		refuse_type(column, "a geometry or a geography", cast_to(column, "geometry"));
	return column;
}

static bool
is_timestamp_type(Oid type)
{
	return type == TIMESTAMPOID || type == TIMESTAMPTZOID;
}

/* Nor does a bare number say whether it is in minutes or in hours. */
Column *
check_time_column(Column *column)
{
	const char *remedy;

	if (column == NULL || column->type == TIMEOID || column->type == INTERVALOID)
		return column;

	if (is_number_type(column->type))
		remedy = psprintf("%s * interval '1 minute', if that is its unit",
						  quote_identifier(column->name));
	else if (is_timestamp_type(column->type))
		remedy = psprintf("%s - the moment that it counts from", quote_identifier(column->name));
	else
		remedy = cast_to(column, is_string_type(column->type) ? "interval" : "time");
	refuse_type(column, "a time or an interval", remedy);
	return NULL;
}

void
check_date_column(const Column *column)
{
	if (column->type != DATEOID)
		refuse_type(column, "a date", cast_to(column, "date"));
}

Column *
check_moment_column(Column *column)
{
	if (column != NULL && column->type == DATEOID)
		refuse_type(column, "a time, an interval or a timestamp", cast_to(column, "timestamp"));
	return column != NULL && is_timestamp_type(column->type) ? column : check_time_column(column);
}

Column *
check_boolean_column(Column *column)
{
	if (column != NULL && column->type != BOOLOID)
		refuse_type(column, "a boolean", cast_to(column, "boolean"));
	return column;
}

Column *
check_names_column(Column *column)
{
	if (column != NULL && !is_string_type(column->type) && !type_is_array(column->type) &&
		!type_is_enum(column->type))
		refuse_type(column, "an array of names, or text with commas", cast_to(column, "text"));
	return column;
}
