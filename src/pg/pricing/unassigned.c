/*
 * unassigned.c
 *	  Reports how many orders have no route, and why.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "pg/arguments/call.h"
#include "pg/base/dictionary.h"
#include "pg/input/reason.h"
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

void
report_unassigned(Input *input)
{
	int32 counts[REASON_COUNT] = {0};
	int32 unassigned = 0;
	const Delivery *first = NULL;
	const char *message;
	const char *detail;
	const char *hint = NULL;

	for (int32 i = 0; i < input->count; i++)
	{
		const Delivery *delivery = &input->deliveries[i];

		CHECK_FOR_INTERRUPTS();
		if (delivery->reasons == 0)
			continue;
		unassigned++;
		counts[first_reason(delivery->reasons)]++;
		if (first == NULL || compare_keys(delivery->key, first->key) < 0)
			first = delivery;
	}
	if (first == NULL)
		return;

	message = summarize(counts, unassigned, input->count);
	detail = psprintf("The first is order \"%s\" of %s: %s.", first->key->text,
					  input->source->label, reason_name(first_reason(first->reasons)));
	if (counts[REASON_TOO_FAR] > 0)
		hint = "For too_far, look for swapped longitude and latitude, or raise the "
			   "\"max_distance\" option.";

	if (input->call->request.strict)
		ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION), errmsg_internal("%s", message),
				errdetail_internal("%s", detail),
				errhint("Without the \"strict\" option, the other orders are planned."));
	tell_caller(input->call, WARNING, message, detail, hint);
}
