/*
 * ewkb.c
 *	  Extended well-known binary, in which coordinates go to and from PostGIS.
 */
#include "postgres.h"

#include <math.h>

#include "lib/stringinfo.h"
#include "miscadmin.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "pg/spatial/ewkb.h"

#define WKB_POLYGON 3
#define WKB_CIRCULARSTRING 8
#define WKB_TRIANGLE 17
#define WKB_TYPE_MASK 0x0FFFFFFF
#define WKB_HAS_SRID 0x20000000
#define WKB_HAS_M 0x40000000
#define WKB_HAS_Z 0x80000000

#ifdef WORDS_BIGENDIAN
#define WKB_BYTE_ORDER 0
#else
#define WKB_BYTE_ORDER 1
#endif

/* An arc becomes many short lines, so a figure of few bytes may still be too much work. */
#define MAX_VERTICES 131072
#define STEPS_PER_ARC_VERTEX 64

typedef struct WestToEast
{
	double west;
	double east;
} WestToEast;

typedef struct Reader
{
	const char *cursor;
	Position last;      /* vertex read */
	int64 work;         /* vertices so far, once arcs are lines */
	WestToEast span;    /* of x */
	WestToEast shifted; /* of x as a longitude from 0 to 360 */
} Reader;

typedef struct Header
{
	uint32 type;
	int32 srid;
	size_t vertex_bytes;
} Header;

Datum
write_ewkb(uint32 type, const Position *positions, int32 count, int32 srid)
{
	StringInfoData buffer;
	uint32 flagged_type = srid != SRID_PLANE ? type | WKB_HAS_SRID : type;

	initStringInfo(&buffer);
	appendStringInfoSpaces(&buffer, VARHDRSZ);
	appendStringInfoChar(&buffer, WKB_BYTE_ORDER);
	appendBinaryStringInfo(&buffer, (const char *) &flagged_type, sizeof(flagged_type));
	if (srid != SRID_PLANE)
		appendBinaryStringInfo(&buffer, (const char *) &srid, sizeof(srid));
	if (type == WKB_LINESTRING)
		appendBinaryStringInfo(&buffer, (const char *) &count, sizeof(count));
	appendBinaryStringInfo(&buffer, (const char *) positions, (int) sizeof(Position) * count);
	SET_VARSIZE(buffer.data, buffer.len);
	return PointerGetDatum(buffer.data);
}

static uint32
read_word(Reader *reader)
{
	uint32 word;

	memcpy(&word, reader->cursor, sizeof(word));
	reader->cursor += sizeof(word);
	return word;
}

static Header
read_header(Reader *reader)
{
	uint32 flags;
	int extra_ordinates;

	reader->cursor++; /* the byte order */
	flags = read_word(reader);
	extra_ordinates = ((flags & WKB_HAS_Z) != 0) + ((flags & WKB_HAS_M) != 0);
	return (Header){.type = flags & WKB_TYPE_MASK,
					.srid = (flags & WKB_HAS_SRID) ? (int32) read_word(reader) : SRID_PLANE,
					.vertex_bytes = sizeof(Position) + sizeof(double) * extra_ordinates};
}

static void
widen(WestToEast *span, double x)
{
	*span = (WestToEast){fmin(span->west, x), fmax(span->east, x)};
}

static bool
read_vertices(Reader *reader, const Header *header, uint32 count)
{
	reader->work += (int64) count * (header->type == WKB_CIRCULARSTRING ? STEPS_PER_ARC_VERTEX : 1);
	for (uint32 i = 0; i < count; i++, reader->cursor += header->vertex_bytes)
	{
		memcpy(&reader->last, reader->cursor, sizeof(Position));
		if (!isfinite(reader->last.x) || !isfinite(reader->last.y))
			return false;
		widen(&reader->span, reader->last.x);
		widen(&reader->shifted, reader->last.x < 0 ? reader->last.x + 360 : reader->last.x);
	}
	return count > 0;
}

/* GEOS 3.11 crashes on a member that is empty or has a NaN, so either makes this return false. */
static bool
read_body(Reader *reader, const Header *header)
{
	uint32 count = header->type == WKB_POINT ? 1 : read_word(reader);
	bool sound = count > 0;

	check_stack_depth();
	if (header->type == WKB_POINT || header->type == WKB_LINESTRING ||
		header->type == WKB_CIRCULARSTRING)
		return read_vertices(reader, header, count);

	for (uint32 i = 0; i < count && sound; i++)
	{
		if (header->type == WKB_POLYGON || header->type == WKB_TRIANGLE)
			sound = read_vertices(reader, header, read_word(reader));
		else
		{
			Header member = read_header(reader);

			sound = read_body(reader, &member);
		}
	}
	return sound;
}

Shape
read_ewkb(const char *ewkb, Position *position, int32 *srid)
{
	Reader reader = {.cursor = ewkb};
	Header header = read_header(&reader);
	Reader ahead = reader;
	bool sound = read_body(&reader, &header);

	if (header.type != WKB_POINT)
	{
		if (read_word(&ahead) == 0)
			return SHAPE_EMPTY;
		return sound && reader.work <= MAX_VERTICES ? SHAPE_FIGURE : SHAPE_UNUSABLE;
	}

	/* An empty point is written as NaNs. */
	if (!sound)
		return isnan(reader.last.x) && isnan(reader.last.y) ? SHAPE_EMPTY : SHAPE_UNUSABLE;
	*position = reader.last;
	*srid = header.srid;
	return SHAPE_POINT;
}

bool
crosses_antimeridian(const char *ewkb)
{
	Reader reader = {.cursor = ewkb, .span = {180, -180}, .shifted = {360, 0}};
	Header header = read_header(&reader);

	return read_body(&reader, &header) && reader.span.east - reader.span.west > 180 &&
		   reader.shifted.east - reader.shifted.west <= 180;
}
