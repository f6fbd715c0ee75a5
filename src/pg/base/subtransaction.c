/*
 * subtransaction.c
 *	  Runs a step in a subtransaction, to survive its errors or to keep it from writing.
 */
#include "postgres.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "utils/guc.h"
#include "utils/resowner.h"

#include "pg/base/subtransaction.h"

/*
 * A read-only transaction may still write to temporary tables and, in PostgreSQL 15, create large
 * objects or reset transaction_read_only.  But a write takes a transaction id, which shows.
 */
static void
refuse_writes_made(void)
{
	if (!XactReadOnly || TransactionIdIsValid(GetCurrentTransactionIdIfAny()))
		ereport(ERROR, errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
				errmsg("the orders query must not write"),
				errdetail("A function that it calls changed data or left read-only mode."));
}

/* Returns the step's error, or NULL. */
static ErrorData *
run_in_subtransaction(Step step, void *argument, bool read_only)
{
	MemoryContext memory = CurrentMemoryContext;
	ResourceOwner owner = CurrentResourceOwner;
	ErrorData *volatile error = NULL;

	BeginInternalSubTransaction(NULL);
	MemoryContextSwitchTo(memory);
	PG_TRY();
	{
		if (read_only)
			SetConfigOption("transaction_read_only", "on", PGC_USERSET, PGC_S_SESSION);
		step(argument);
		if (read_only)
			refuse_writes_made();
	}
	PG_CATCH();
	{
		MemoryContextSwitchTo(memory);
		error = CopyErrorData();
		FlushErrorState();
	}
	PG_END_TRY();

	if (error != NULL || read_only)
		RollbackAndReleaseCurrentSubTransaction();
	else
		ReleaseCurrentSubTransaction();
	MemoryContextSwitchTo(memory);
	CurrentResourceOwner = owner;
	return error;
}

ErrorData *
run_catching_error(Step step, void *argument)
{
	return run_in_subtransaction(step, argument, false);
}

/* PostGIS reports nearly all bad geometry as an internal error. */
static bool
blames_data(const ErrorData *error)
{
	return error->sqlerrcode == ERRCODE_INTERNAL_ERROR ||
		   error->sqlerrcode == ERRCODE_FEATURE_NOT_SUPPORTED ||
		   ERRCODE_TO_CATEGORY(error->sqlerrcode) == ERRCODE_DATA_EXCEPTION;
}

bool
run_tolerating_bad_data(Step step, void *argument)
{
	ErrorData *error = run_in_subtransaction(step, argument, false);

	if (error != NULL && !blames_data(error))
		ReThrowError(error);

	/* A library that was interrupted may have reported that as a failure of its own. */
	CHECK_FOR_INTERRUPTS();
	return error == NULL;
}

void
run_read_only(Step step, void *argument)
{
	ErrorData *error = run_in_subtransaction(step, argument, true);

	if (error != NULL)
		ReThrowError(error);
}
