/*
 * pages.c
 *	  papecp_map and papecp_driver_sheets.
 *
 * Data flows one way: the saved plan and the user's relations, the queries of queries/, jsonb
 * documents, and the templates of map/ or sheets/, which escape every value.
 */
#include "postgres.h"

#include "executor/spi.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pages/assets.h"
#include "pages/background.h"
#include "pages/contacts.h"
#include "pages/json.h"
#include "pages/saved.h"
#include "pages/template.h"
#include "pg/runtime/rights.h"

/* Before PostgreSQL 16, this macro does not mark its symbols as exported. */
#pragma GCC visibility push(default)
PG_FUNCTION_INFO_V1(papecp_map);
PG_FUNCTION_INFO_V1(papecp_driver_sheets);
#pragma GCC visibility pop

static void
refuse_plan(int64 plan_id)
{
	ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
			errmsg("plan " INT64_FORMAT " does not exist", plan_id),
			errhint("The table papecp_plans lists the plans that the current role may see."));
}

static Jsonb *
select_plan(Queries *queries, const PageOptions *options)
{
	Jsonb *plan = select_document(queries, "plan");
	JsonbValue root;

	if (plan == NULL)
		refuse_plan(queries->plan_id);
	root = json_root(plan);
	if (options->since != 0 && json_member(&root, "since")->type == jbvNull)
		refuse_plan(options->since);
	if (options->route_id != 0 && !json_member(&root, "has_route")->val.boolean)
		ereport(
			ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
			errmsg("plan " INT64_FORMAT " has no route %d", queries->plan_id, options->route_id),
			errhint("The table papecp_plan_routes lists its routes."));
	return plan;
}

/* Keeps the rows that both pages start from: orders, stops and routes. */
static void
keep_routes(Queries *queries, const Contacts *contacts, PageKind kind)
{
	keep_saved_tables(queries);
	if (kind == PAGE_SHEETS && !may_read_saved(queries, "papecp_plan_stops"))
		ereport(NOTICE, errmsg("the sheets show no times or windows"),
				errdetail("The current role may not read papecp_plan_stops."));
	keep_contacts(queries, contacts);
	keep_file_rows(queries, "duties");
	keep_file_rows(queries, "changed_routes");
	keep_file_rows(queries, "orders");
	keep_file_rows(queries, "stops");
	keep_file_rows(queries, "routes");
}

/* The page's content security policy lets no other script run than the one with this hash. */
static Jsonb *
hash_script(const char *folder)
{
	Datum digest = DirectFunctionCall1(sha256_bytea, CStringGetTextDatum(asset_text(folder)));
	Datum base64 = DirectFunctionCall2(binary_encode, digest, CStringGetTextDatum("base64"));

	return json_parse(psprintf("{\"script_hash\": \"%s\"}", TextDatumGetCString(base64)));
}

static List *
select_map_documents(Queries *queries, const Background *background)
{
	keep_file_rows(queries, "places");
	keep_file_rows(queries, "frames");
	keep_background(queries, background);
	keep_file_rows(queries, "axes");
	return list_make5(select_document(queries, "totals"), select_document(queries, "tables"),
					  select_document(queries, "summaries"), select_document(queries, "drawings"),
					  hash_script("map/script/"));
}

static List *
select_sheet_documents(Queries *queries)
{
	keep_file_rows(queries, "phones");
	return list_make1(select_document(queries, "sheets"));
}

/* As in a solve, all is read in one snapshot that is newer than every lock. */
static List *
select_documents(Queries *queries, const PageOptions *options, PageKind kind)
{
	const Contacts *contacts;
	const Background *background;
	Jsonb *plan;

	lock_saved_tables(queries);
	renew_snapshot();
	select_plan(queries, options);
	contacts = open_contacts(queries, options);
	background = open_background(queries, kind == PAGE_MAP ? options->background : InvalidOid);
	renew_snapshot();

	plan = select_plan(queries, options);
	keep_changes(queries, options->since != 0);
	keep_routes(queries, contacts, kind);
	return lcons(plan, kind == PAGE_MAP ? select_map_documents(queries, background)
										: select_sheet_documents(queries));
}

static Datum
make_page(FunctionCallInfo fcinfo, PageKind kind)
{
	MemoryContext caller = CurrentMemoryContext;
	bool takes_options = PG_NARGS() > 1;
	PageOptions *options;
	Queries *queries;
	List *documents;
	const char *html;
	text *page;

	if (takes_options)
		require_older_function(fcinfo, "papecp_map");
	if (PG_ARGISNULL(0))
		PG_RETURN_NULL();
	if (SPI_connect() != SPI_OK_CONNECT)
		elog(ERROR, "SPI_connect failed");

	options =
		read_page_options(takes_options && !PG_ARGISNULL(1) ? PG_GETARG_JSONB_P(1) : NULL, kind);
	/* A map that is asked for by its plan alone gives away nothing of the user's own tables. */
	options->customers.is_off |= !takes_options;

	queries =
		begin_queries(get_func_namespace(fcinfo->flinfo->fn_oid), PG_GETARG_INT64(0), options);
	documents = select_documents(queries, options, kind);
	end_queries(queries);

	html = fill_template(kind == PAGE_MAP ? "map/page.html" : "sheets/page.html", options->language,
						 documents);
	MemoryContextSwitchTo(caller);
	page = cstring_to_text(html);
	if (SPI_finish() != SPI_OK_FINISH)
		elog(ERROR, "SPI_finish failed");
	PG_RETURN_TEXT_P(page);
}

Datum
papecp_map(PG_FUNCTION_ARGS)
{
	return make_page(fcinfo, PAGE_MAP);
}

Datum
papecp_driver_sheets(PG_FUNCTION_ARGS)
{
	return make_page(fcinfo, PAGE_SHEETS);
}
