/*
 * options.c
 *	  Reads and checks the `options` argument.
 */
#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "pg/arguments/option_table.h"
#include "pg/arguments/request.h"
#include "pg/base/decimal.h"
#include "pg/base/seconds.h"

const RoleNames role_names[ROLE_COUNT] = {
	[ROLE_ORDER] = {"order", {"order_id", "id"}},
	[ROLE_CUSTOMER] = {"customer", {"customer_id"}},
	[ROLE_QUANTITY] = {"quantity", {"quantity", "demand", "weight"}},
	[ROLE_CATEGORY] = {"category", {"category"}},
	[ROLE_LOCATION] = {"location", {"geom"}},
	[ROLE_LONGITUDE] = {"longitude", {"lon", "lng", "longitude"}},
	[ROLE_LATITUDE] = {"latitude", {"lat", "latitude"}},
	[ROLE_DISTANCE] = {"distance", {"contract_distance"}},
	[ROLE_VOLUME] = {"volume", {"volume"}},
	[ROLE_DEPOT] = {"depot", {"depot_id"}},
	[ROLE_LOCK] = {"lock", {"locked_route"}},
	[ROLE_ROUTE] = {"route", {"route_id"}},
	[ROLE_VEHICLE] = {"vehicle", {"vehicle"}},
	[ROLE_STOP] = {"stop", {"stop_seq"}},
	[ROLE_REQUIRES] = {"requires", {"requires"}},
	[ROLE_WINDOW_START] = {"window_start", {"window_start"}},
	[ROLE_WINDOW_END] = {"window_end", {"window_end"}},
	[ROLE_SERVICE_TIME] = {"service_time", {"service_time"}},
	[ROLE_ZONE] = {"zone", {"zone"}},
	[ROLE_PRIORITY] = {"priority", {"priority"}},
	[ROLE_SPOT_FREIGHT] = {"spot_freight", {"spot_freight"}},
	[ROLE_LOCKED_VEHICLE] = {"locked_vehicle", {"locked_vehicle"}},
	[ROLE_LOCK_CLOSED] = {"lock_closed", {"lock_closed"}},
	[ROLE_WINDOWS] = {"windows", {NULL}},
	[ROLE_READY_AT] = {"ready_at", {NULL}},
	[ROLE_PICKUP] = {"pickup", {NULL}},
	[ROLE_PICKUP_VOLUME] = {"pickup_volume", {NULL}},
	[ROLE_PLACE] = {"place", {NULL}},
	[ROLE_DAY] = {"day", {NULL}},
	[ROLE_SHIFT] = {"shift", {NULL}},
	[ROLE_DUTY] = {"duty", {NULL}},
	[ROLE_TRIP] = {"trip", {NULL}},
};

const char *const setup_part_names[SETUP_PART_COUNT] = {
	[SETUP_DEPOTS] = "depots",
	[SETUP_VEHICLES] = "vehicles",
	[SETUP_RATES] = "rates",
	[SETUP_ZONE_RATES] = "zone_rates",
	[SETUP_SHIFTS] = "shifts",
	[SETUP_CATEGORIES] = "categories",
	[SETUP_COMPATIBILITY] = "compatibility",
	[SETUP_CARRIERS] = "carriers",
};

char *
setup_table_name(SetupPart part)
{
	return psprintf("papecp_%s", setup_part_names[part]);
}

/* Is it the second of two words? */
static bool
is_second_word(const Option *option, const JsonbValue *value, const char *first, const char *second)
{
	const char *word = string_of(value);

	require(word != NULL && (strcmp(word, first) == 0 || strcmp(word, second) == 0), option,
			psprintf("\"%s\" or \"%s\"", first, second));
	return word != NULL && strcmp(word, second) == 0;
}

static void
read_selection(const Option *option, const JsonbValue *value, void *field)
{
	*(bool *) field = is_second_word(option, value, "uniform", "adaptive");
}

static void
read_leave(const Option *option, const JsonbValue *value, void *field)
{
	*(bool *) field = is_second_word(option, value, "late", "early");
}

static void
read_shares(const Option *option, const JsonbValue *value, void *field)
{
	static const char *const words[] = {[SHARE_BY_DISTANCE] = "distance",
										[SHARE_BY_QUANTITY] = "quantity",
										[SHARE_BY_CONTRACT] = "contract"};
	const char *word = string_of(value);
	size_t found = 0;

	while (found < lengthof(words) && (word == NULL || strcmp(word, words[found]) != 0))
		found++;
	require(found < lengthof(words), option, "\"distance\", \"quantity\" or \"contract\"");
	*(Sharing *) field = (Sharing) found;
}

/* A bare number would be read as seconds, which nobody means. */
static void
read_duration(const Option *option, const JsonbValue *value, void *field)
{
	const char *text =
		value->type == jbvNumeric ? decimal_text(value->val.numeric) : string_of(value);
	double seconds = NAN;

	if (text != NULL && strcmp(text, "0") == 0)
		seconds = 0;
	else if (text != NULL && text[strspn(text, "0123456789.+- ")] != '\0')
		seconds = interval_seconds(DatumGetIntervalP(DirectFunctionCall3(
			interval_in, CStringGetDatum(text), ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1))));
	require(seconds >= 0 && seconds <= SECS_PER_DAY, option,
			"an interval from 0 to 24 hours, such as \"10 minutes\"");
	*(double *) field = seconds;
}

/* Any other form would mean different days under different DateStyle settings. */
static bool
is_iso_date(const char *text)
{
	static const char pattern[] = "9999-99-99";

	for (size_t i = 0; i < sizeof(pattern); i++)
		if (pattern[i] == '9' ? text[i] < '0' || text[i] > '9' : text[i] != pattern[i])
			return false;
	return true;
}

static void
read_date(const Option *option, const JsonbValue *value, void *field)
{
	const char *date = string_of(value);

	require(date != NULL && is_iso_date(date), option, "a date written as \"YYYY-MM-DD\"");
	*(NullableDatum *) field =
		(NullableDatum){.value = DirectFunctionCall1(date_in, CStringGetDatum(date))};
}

/* A role goes by its own name, and by any usual name of its column. */
static Role
find_role(const char *name)
{
	StringInfoData valid;

	initStringInfo(&valid);
	for (int role = 0; role < ROLE_COUNT; role++)
	{
		if (strcmp(name, role_names[role].role) == 0)
			return role;
		for (const char *const *usual = role_names[role].usual; *usual != NULL; usual++)
			if (strcmp(name, *usual) == 0)
				return role;
		appendStringInfo(&valid, "%s%s", role > 0 ? ", " : "", role_names[role].role);
	}
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("unknown key \"%s\" in option \"columns\"", name),
			errhint("Valid keys are %s.", valid.data));
}

static void
read_column_choice(const char *name, const JsonbValue *value, void *target)
{
	Role role = find_role(name);
	ColumnChoice *choice = (ColumnChoice *) target + role;

	if (value->type != jbvString && value->type != jbvNull)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("key \"%s\" in option \"columns\" must be a column name or null", name));
	if (choice->given)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("option \"columns\" names the %s column twice", role_names[role].role));
	*choice = (ColumnChoice){.given = true, .name = string_of(value)};
}

static void
read_columns(const Option *option, const JsonbValue *value, void *field)
{
	require(value->type == jbvBinary && JsonContainerIsObject(value->val.binary.data), option,
			"an object such as {\"quantity\": \"weight_kg\"}");
	read_members(value->val.binary.data, read_column_choice, field);
}

static void
read_stand_in(const char *name, const JsonbValue *value, void *target)
{
	StringInfo valid = makeStringInfo();

	for (SetupPart part = 0; part < SETUP_PART_COUNT; part++)
	{
		if (strcmp(name, setup_part_names[part]) == 0)
		{
			if (value->type != jbvNull)
				read_relation(&(Option){.name = psprintf("setup.%s", name)}, value,
							  (Oid *) target + part);
			return;
		}
		appendStringInfo(valid, "%s%s", part > 0 ? ", " : "", setup_part_names[part]);
	}
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("unknown key \"%s\" in option \"setup\"", name),
			errhint("Valid keys are %s.", valid->data));
}

static void
read_setup(const Option *option, const JsonbValue *value, void *field)
{
	require(value->type == jbvBinary && JsonContainerIsObject(value->val.binary.data), option,
			"an object such as {\"rates\": \"contracts\"}");
	read_members(value->val.binary.data, read_stand_in, field);
}

static const Option options[] = {
	{"columns", read_columns, offsetof(Request, columns), 0, 0},
	{"strict", read_boolean, offsetof(Request, strict), 0, 0},
	{"max_distance", read_real, offsetof(Request, max_distance), 1e-6, MAX_AMOUNT},
	{"round", read_boolean, offsetof(Request, round), 0, 0},
	{"plan_date", read_date, offsetof(Request, plan_date), 0, 0},
	{"travel", read_relation, offsetof(Request, travel), 0, 0},
	{"previous", read_id, offsetof(Request, previous), 1, 1e15},
	{"min_saving", read_real, offsetof(Request, min_saving), 0, 1},
	{"together", read_boolean, offsetof(Request, together), 0, 0},
	{"freight_decimals", read_integer, offsetof(Request, freight_decimals), 0, 12},
	{"margin", read_duration, offsetof(Request, margin), 0, 0},
	{"leave", read_leave, offsetof(Request, leave_early), 0, 0},
	{"setup", read_setup, offsetof(Request, setup), 0, 0},
	{"shares", read_shares, offsetof(Request, shares), 0, 0},
	{"min_orders", read_integer, offsetof(Request, min_orders), 0, 1e9},
	{"effort", read_real, offsetof(Request, parameters.effort), 1e-6, 1e4},
	{"gap", read_real, offsetof(Request, parameters.gap), 0, 1},
	{"shorten", read_boolean, offsetof(Request, parameters.shorten), 0, 0},
	{"restarts", read_integer, offsetof(Request, parameters.restarts), 1, 1e6},
	{"iterations", read_integer, offsetof(Request, parameters.iterations), 0, 1e7},
	{"stall", read_real, offsetof(Request, parameters.stall), 0, 1},
	{"perturb_every", read_real, offsetof(Request, parameters.perturb_every), 0, 1},
	{"quality", read_real, offsetof(Request, parameters.quality), 1, 1000},
	{"shape", read_real, offsetof(Request, parameters.shape), 0, 100},
	{"demand_weight", read_real, offsetof(Request, parameters.demand_weight), 0, 100},
	{"selection", read_selection, offsetof(Request, parameters.adaptive), 0, 0},
};

void
read_options(Request *request)
{
	read_option_table(request->options, options, lengthof(options), request);
}
