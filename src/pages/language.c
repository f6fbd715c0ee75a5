/*
 * language.c
 *	  A language's phrases, and its way of writing numbers and times.
 */
#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"

#include "pages/assets.h"
#include "pages/html.h"
#include "pages/json.h"
#include "pages/language.h"
#include "pg/base/decimal.h"

#define LANGUAGES_FOLDER "languages/"
#define MINUTES_IN_A_DAY (24 * 60)

typedef struct NumberFormat
{
	const char *name;
	int decimals;
	bool drops_zeros;
} NumberFormat;

static const NumberFormat number_formats[] = {
	{"whole", 0, false}, {"tenths", 1, false}, {"hundredths", 2, false}, {"number", 3, true}};

JsonbValue *
find_phrase(const Language *language, const char *name)
{
	JsonbValue *phrase = json_member(&language->phrases, name);

	if (phrase == NULL)
		elog(ERROR, "the translation has no phrase \"%s\"", name);
	return phrase;
}

/* As ASCII, the phrases fit a database of any encoding. */
static JsonbValue
parse_translation(const char *utf8)
{
	StringInfoData ascii;

	initStringInfo(&ascii);
	append_markup(&ascii, utf8);
	return json_root(json_parse(ascii.data));
}

static const Language *
load_language(const Asset *file, const char *tag)
{
	Language *language = palloc(sizeof(Language));

	language->phrases = parse_translation((const char *) file->text);
	language->messages = strcmp(tag, "en") == 0
							 ? (JsonbValue){.type = jbvNull}
							 : parse_translation(asset_text(psprintf("messages/%s.json", tag)));
	language->thousands_separator = json_text(find_phrase(language, "thousands_separator"));
	language->decimal_separator = json_text(find_phrase(language, "decimal_separator"));
	return language;
}

const Language *
find_language(const char *tag)
{
	size_t prefix = strlen(LANGUAGES_FOLDER);
	StringInfoData valid;

	initStringInfo(&valid);
	for (const Asset *file = assets; file->path != NULL; file++)
	{
		const char *name;

		if (strncmp(file->path, LANGUAGES_FOLDER, prefix) != 0)
			continue;
		name = pnstrdup(file->path + prefix, strcspn(file->path + prefix, "."));
		if (pg_strcasecmp(name, tag) == 0)
			return load_language(file, name);
		appendStringInfo(&valid, "%s%s", valid.len > 0 ? ", " : "", name);
	}
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("unknown language \"%s\"", tag),
			errhint("Valid languages are %s.", valid.data));
}

static void
append_decimal(StringInfo page, const Language *language, const NumberFormat *format,
			   Numeric number)
{
	Numeric rounded = decimal_round(number, format->decimals);
	const char *digits =
		format->drops_zeros
			? numeric_normalize(rounded)
			: DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(rounded)));

	if (*digits == '-')
		appendStringInfoChar(page, *digits++);
	for (size_t left = strcspn(digits, "."); left > 0; left--)
	{
		appendStringInfoChar(page, *digits++);
		if (left > 1 && left % 3 == 1)
			appendStringInfoString(page, language->thousands_separator);
	}
	if (*digits == '.')
		appendStringInfo(page, "%s%s", language->decimal_separator, digits + 1);
}

/* As a timetable does, it marks a time on another day with the number of days. */
static void
append_clock(StringInfo page, double minutes)
{
	double days = floor(minutes / MINUTES_IN_A_DAY);
	double of_day = minutes - days * MINUTES_IN_A_DAY;

	appendStringInfo(page, "%02.0f:%02.0f", floor(of_day / 60), fmod(of_day, 60));
	if (days != 0)
		appendStringInfo(page, "<sup>%+.0fd</sup>", days);
}

static void
append_duration(StringInfo page, double minutes)
{
	if (minutes < 60)
		appendStringInfo(page, "%.0f min", minutes);
	else
		appendStringInfo(page, "%.0fh%02.0f", floor(minutes / 60), fmod(minutes, 60));
}

bool
append_number(StringInfo page, const Language *language, const char *format, Numeric number)
{
	for (size_t i = 0; i < lengthof(number_formats); i++)
		if (strcmp(format, number_formats[i].name) == 0)
		{
			append_decimal(page, language, &number_formats[i], number);
			return true;
		}
	if (strcmp(format, "clock") == 0)
		append_clock(page, round(decimal_to_double(number) / 60));
	else if (strcmp(format, "duration") == 0)
		append_duration(page, round(decimal_to_double(number) / 60));
	else
		return false;
	return true;
}
