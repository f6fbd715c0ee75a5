/*
 * json.h
 *	  Looks into jsonb values.
 */
#ifndef PAPECP_PAGES_JSON_H
#define PAPECP_PAGES_JSON_H

#include "utils/fmgrprotos.h"
#include "utils/jsonb.h"
#include "utils/numeric.h"

static inline Jsonb *
json_parse(const char *text)
{
	return DatumGetJsonbP(DirectFunctionCall1(jsonb_in, CStringGetDatum(text)));
}

static inline JsonbValue
json_root(Jsonb *document)
{
	return (JsonbValue){.type = jbvBinary,
						.val.binary = {(int) (VARSIZE(document) - VARHDRSZ), &document->root}};
}

static inline bool
json_is_object(const JsonbValue *value)
{
	return value->type == jbvBinary && JsonContainerIsObject(value->val.binary.data);
}

/* Returns NULL if the value is no object, or has no such key. */
static inline JsonbValue *
json_member(const JsonbValue *object, const char *key)
{
	if (!json_is_object(object))
		return NULL;
	return getKeyJsonValueFromContainer(object->val.binary.data, key, (int) strlen(key), NULL);
}

/* A string or a number as text, and anything else as nothing. */
static inline char *
json_text(const JsonbValue *value)
{
	if (value->type == jbvNumeric)
		return numeric_normalize(value->val.numeric);
	return value->type == jbvString ? pnstrdup(value->val.string.val, value->val.string.len) : "";
}

#endif
