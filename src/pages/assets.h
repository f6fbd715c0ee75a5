/*
 * assets.h
 *	  The files in the folders of src/pages, which embed.sh compiles into the library.
 */
#ifndef PAPECP_PAGES_ASSETS_H
#define PAPECP_PAGES_ASSETS_H

typedef struct Asset
{
	const char *path;          /* from src/pages */
	const unsigned char *text; /* UTF-8 for a translation, and else ASCII */
} Asset;

/* In the order of their paths, and ended by a null path. */
extern const Asset assets[];

/* A path that ends in a slash gives all the files of that folder, one after another. */
extern const char *asset_text(const char *path);

#endif
