/*
 * rights.c
 *	  Keeps a newer function from undoing a REVOKE on the older one whose work it does.
 *
 * The upgrade script cannot copy the privileges: they would count as the extension's own, which
 * dumps omit.  Nor does it run where an older dump, or a script of grants, meets a new install.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/dependency.h"
#include "catalog/pg_proc.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/catcache.h"
#include "utils/lsyscache.h"
#include "utils/regproc.h"
#include "utils/syscache.h"

#include "pg/runtime/rights.h"

static bool
may_execute(Oid role, Oid function)
{
#if PG_VERSION_NUM >= 160000
	return object_aclcheck(ProcedureRelationId, function, role, ACL_EXECUTE) == ACLCHECK_OK;
#else
	return pg_proc_aclcheck(function, role, ACL_EXECUTE) == ACLCHECK_OK;
#endif
}

/* Of several forms, the oldest has the fewest arguments.  A user's namesake does not count. */
static Oid
find_oldest_form(const char *name, Oid extension)
{
	CatCList *forms = SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(name));
	const FormData_pg_proc *oldest = NULL;
	Oid oid;

	for (int i = 0; i < forms->n_members; i++)
	{
		const FormData_pg_proc *form = (Form_pg_proc) GETSTRUCT(&forms->members[i]->tuple);

		if (getExtensionOfObject(ProcedureRelationId, form->oid) == extension &&
			(oldest == NULL || form->pronargs < oldest->pronargs))
			oldest = form;
	}
	oid = oldest != NULL ? oldest->oid : InvalidOid;
	ReleaseSysCacheList(forms);
	return oid;
}

void
require_older_function(FunctionCallInfo fcinfo, const char *name)
{
	Oid called = fcinfo->flinfo->fn_oid;
	Oid older;

	if (!may_execute(ACL_ID_PUBLIC, called))
		return;
	older = find_oldest_form(name, getExtensionOfObject(ProcedureRelationId, called));
	if (OidIsValid(older) && !may_execute(GetUserId(), older))
		ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
				errmsg("permission denied for function %s", get_func_name(called)),
				errdetail("It takes EXECUTE on %s too.", format_procedure(older)),
				errhint("To grant it by itself, revoke it from PUBLIC."));
}
