/*
 * unassigned.c
 *	  Reports how many orders have no route, and why.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/arguments/call.h"
#include "pg/base/decimal.h"
#include "pg/base/dictionary.h"
#include "pg/input/reason.h"
#include "pg/pricing/freight.h"
#include "pg/pricing/unassigned.h"

static char *
summarize(const int32 *counts, int32 unassigned, int32 total)
{
	StringInfoData summary;
	const char *separator = ": ";

	initStringInfo(&summary);
	appendStringInfo(&summary, "%d of %d orders %s unassigned", unassigned, total,
					 unassigned == 1 ? "is" : "are");
	for (int reason = 0; reason < REASON_COUNT; reason++)
	{
		if (counts[reason] == 0)
			continue;
		appendStringInfo(&summary, "%s%d %s", separator, counts[reason], reason_name(reason));
		separator = ", ";
	}
	return summary.data;
}

/* Either may be NULL. */
static const char *
join_sentences(const char *first, const char *second)
{
	if (first == NULL || second == NULL)
		return first != NULL ? first : second;
	return psprintf("%s %s", first, second);
}

/* As on a night shift, with windows of the next morning written as times of day. */
static bool
has_window_before_opening(const Input *input)
{
	for (int32 i = 0; i < input->count; i++)
	{
		const Delivery *delivery = &input->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		if (delivery->reasons == BECAUSE(REASON_UNREACHABLE) &&
			delivery->terms->window_end < delivery->depot->opens)
			return true;
	}
	return false;
}

static const char *
advise(const Input *input, const int32 *counts)
{
	const char *hint = NULL;

	if (counts[REASON_TOO_FAR] > 0)
		hint = "For too_far, look for swapped longitude and latitude, or raise the "
			   "\"max_distance\" option.";
	if (counts[REASON_INVALID_WINDOW] > 0 || has_window_before_opening(input))
		hint = join_sentences(hint, "Write a time past midnight as an interval, such as '26:00'.");
	return hint;
}

bool
is_left_behind(const Delivery *delivery)
{
	return (delivery->reasons & ~BECAUSE(REASON_SPOT)) != 0;
}

void
report_unassigned(Input *input, const char *of_fleet)
{
	Call *call = input->call;
	int32 counts[REASON_COUNT] = {0};
	int32 unassigned = 0;
	const Delivery *first = NULL;
	const char *message;
	const char *detail;

	for (int32 i = 0; i < input->count; i++)
	{
		const Delivery *delivery = &input->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		if (!is_left_behind(delivery))
			continue;
		unassigned++;
		counts[first_reason(delivery->reasons)]++;
		if (first == NULL || compare_keys(delivery->key, first->key) < 0)
			first = delivery;
	}
	if (first == NULL)
		return;

	message = summarize(counts, unassigned, input->count + input->routed_elsewhere);
	detail =
		join_sentences(psprintf("The first is order \"%s\" of %s: %s.", first->key->text,
								input->source->label, reason_name(first_reason(first->reasons))),
					   of_fleet);
	if (call->request.strict && unassigned > counts[REASON_HELD])
		ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION), errmsg_internal("%s", message),
				errdetail_internal("%s", detail),
				errhint("Without the \"strict\" option, the other orders are planned."));
	tell_caller(call, WARNING, message, detail, advise(input, counts));

	/* A saved plan keeps no details, and whoever reads it in the morning needs this one. */
	if (of_fleet != NULL)
		call->messages = lappend(call->messages, pstrdup(of_fleet));
}

void
report_spot_orders(const Input *input)
{
	Numeric freight = NULL;
	int32 count = 0;

	for (int32 i = 0; i < input->count; i++)
	{
		Numeric price = spot_freight(&input->deliveries[i]);

		CHECK_FOR_INTERRUPTS();
		count += price != NULL;
		decimal_accumulate(&freight, price);
	}
	if (count > 0)
		tell_caller(input->call, NOTICE,
					psprintf("%d of %d orders %s at spot freight, for %s besides the routes", count,
							 input->count, count == 1 ? "goes" : "go", decimal_text(freight)),
					NULL, NULL);
}
