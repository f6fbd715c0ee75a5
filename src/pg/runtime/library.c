/*
 * library.c
 *	  The file that this library was loaded from, which a worker must load too.
 *
 * A session outlives an upgrade of the files.  Its workers would then load another build, whose
 * functions and structs lie elsewhere.
 */
#include "postgres.h"

#include <dlfcn.h>
#include <sys/stat.h>

#include "pg/runtime/library.h"

static const char *loaded_path = NULL;
static LibraryIdentity loaded;

static bool
identify(const char *path, LibraryIdentity *identity)
{
	struct stat status;

	if (stat(path, &status) != 0)
		return false;
	*identity = (LibraryIdentity){status.st_ino, status.st_size, status.st_mtime};
	return true;
}

void
remember_library(void)
{
	Dl_info library;

	if (dladdr(&loaded, &library) != 0 && identify(library.dli_fname, &loaded))
		loaded_path = library.dli_fname;
}

LibraryIdentity
library_identity(void)
{
	return loaded;
}

bool
is_this_library(LibraryIdentity identity)
{
	return identity.inode == loaded.inode && identity.size == loaded.size &&
		   identity.modified == loaded.modified;
}

const char *
library_path(void)
{
	LibraryIdentity installed;

	if (loaded_path == NULL || !identify(loaded_path, &installed) || !is_this_library(installed))
		return NULL;
	return loaded_path;
}

intptr_t
function_offset(TaskFunction function)
{
	return (intptr_t) function - (intptr_t) remember_library;
}

TaskFunction
function_at(intptr_t offset)
{
	return (TaskFunction) ((intptr_t) remember_library + offset);
}
