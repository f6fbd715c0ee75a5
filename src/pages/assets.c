/*
 * assets.c
 *	  Finds an embedded file by its path.
 */
#include "postgres.h"

#include "common/string.h"
#include "lib/stringinfo.h"

#include "pages/assets.h"

static const char *
join_folder(const char *folder)
{
	StringInfoData joined;

	initStringInfo(&joined);
	for (const Asset *asset = assets; asset->path != NULL; asset++)
		if (strncmp(asset->path, folder, strlen(folder)) == 0)
			appendStringInfoString(&joined, (const char *) asset->text);
	return joined.data;
}

const char *
asset_text(const char *path)
{
	if (pg_str_endswith(path, "/"))
		return join_folder(path);
	for (const Asset *asset = assets; asset->path != NULL; asset++)
		if (strcmp(asset->path, path) == 0)
			return (const char *) asset->text;
	elog(ERROR, "the library holds no file \"%s\"", path);
}
