-- spreadsheet_load(target, file, options) fills a table from a CSV file as a spreadsheet saves it.
-- The manual's page on loading has its options. Running this script again updates the functions.
--
-- A file goes from bytes to text, to rows of cells, to columns of values; the sections below follow
-- that order. Whatever could be read in two ways is settled from the whole file, or refused.
-- The script is plain ASCII, so that it loads under any client encoding.

------------------------------------------------------------------------------------------ Messages

-- Returns text only so that it can stand in a CASE.
CREATE OR REPLACE FUNCTION spreadsheet_refuse(line bigint, heading text, cell text, cause text,
                                              hint text)
RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RAISE data_exception USING HINT = hint,
        MESSAGE = format('row %s, column "%s": "%s" %s', line, heading, cell, cause);
END
$$;

CREATE OR REPLACE FUNCTION spreadsheet_row_list(lines bigint[]) RETURNS text LANGUAGE sql STABLE
RETURN CASE WHEN cardinality(lines) = 1 THEN 'row ' ELSE 'rows ' END
       || array_to_string(lines[:10], ', ')
       || CASE WHEN cardinality(lines) > 10 THEN format(' and %s more', cardinality(lines) - 10)
               ELSE '' END;

------------------------------------------------------------------------------------- Bytes to text

CREATE OR REPLACE FUNCTION spreadsheet_encoding(file bytea) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    start text := encode(substr(file, 1, 8), 'hex');
    escaped text;
    oddity integer;
BEGIN
    CASE
    WHEN start ~ '^(504b0304|d0cf11e0|25504446|1f8b|fffe0000|0000feff)' THEN
        RAISE data_exception USING MESSAGE = 'the file is a workbook or another binary file, not CSV',
            HINT = 'Save it as "CSV UTF-8", or convert a workbook with ogr2ogr.';
    WHEN start ~ '^(fffe|(..00){4})' THEN RETURN 'UTF16LE';
    WHEN start ~ '^(feff|(00..){4})' THEN RETURN 'UTF16BE';
    ELSE NULL;
    END CASE;

    BEGIN
        PERFORM convert(spreadsheet_without_nuls(file), 'UTF8', 'UTF8');
        RETURN 'UTF8';
    EXCEPTION WHEN character_not_in_repertoire THEN
        escaped := encode(file, 'escape');
    END;

    -- Nothing marks a code page, so look for what Western text in Windows-1252 never has.
    oddity := regexp_instr(escaped,
        '^\\357\\273\\277|\\30[23]\\2(?!2[2-4]|40)'              -- some UTF-8
        '|\\(201|215|217|220|235)'                               -- unassigned bytes
        '|\\3\d\d(\\[23]\d\d){3}'                                -- a word in another script
        '|[A-Za-z]\\(20[2-467]|21[013]|24[1-3]|306)[a-z\\]');    -- a DOS or Macintosh accent
    IF oddity > 0 THEN
        RAISE data_exception USING
            MESSAGE = format('row %s: the encoding is in doubt, as the file is neither all UTF-8 '
                             'nor like Windows-1252',
                             1 + regexp_count(left(escaped, oddity), '\r\n?|\n')),
            HINT = 'Save it as "CSV UTF-8", or give an option such as {"encoding": "WIN1252"}.';
    END IF;
    RETURN 'WIN1252';
END
$$;

-- Fixed-width exports pad with NUL, which text cannot hold.
CREATE OR REPLACE FUNCTION spreadsheet_without_nuls(file bytea) RETURNS bytea LANGUAGE sql IMMUTABLE
RETURN CASE WHEN position(decode('00', 'hex') IN file) = 0 THEN file
            ELSE decode(replace(replace(encode(file, 'escape'), '\\', '\134'), '\000', ''), 'escape')
       END;

-- PostgreSQL has no conversion from UTF-16, but unistr() joins its surrogate pairs.
CREATE OR REPLACE FUNCTION spreadsheet_from_utf16(file bytea, high_byte integer) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    bytes bytea := file || ''::bytea;  -- in memory, or each get_byte() would fetch a stored file anew
BEGIN
    IF length(bytes) % 2 = 1 THEN
        RAISE data_exception USING MESSAGE = 'the UTF-16 file is cut short';
    END IF;
    RETURN unistr(string_agg(CASE WHEN unit < 128 AND unit <> ascii('\') THEN chr(unit)
                                  ELSE '\' || lpad(to_hex(unit), 4, '0') END, ''))
    FROM (SELECT 256 * get_byte(bytes, at + high_byte) + get_byte(bytes, at + 1 - high_byte) AS unit
          FROM (SELECT generate_series(0, length(bytes) - 2, 2)) AS places (at) OFFSET 0) AS units
    WHERE unit NOT IN (0, 65279);  -- NUL and the byte-order mark
END
$$;

CREATE OR REPLACE FUNCTION spreadsheet_decode(file bytea, encoding text) RETURNS text
LANGUAGE plpgsql STABLE AS $$
BEGIN
    encoding := coalesce(upper(translate(encoding, '-_', '')), spreadsheet_encoding(file));
    IF encoding IN ('UTF16', 'UTF16LE', 'UTF16BE') THEN
        RETURN coalesce(spreadsheet_from_utf16(file, CASE
            WHEN encoding = 'UTF16BE' OR substr(file, 1, 2) = '\xfeff' THEN 0 ELSE 1 END), '');
    END IF;
    IF substr(file, 1, 3) = '\xefbbbf' THEN
        file := substr(file, 4);
    END IF;
    RETURN convert_from(spreadsheet_without_nuls(file), regexp_replace(encoding, '^CP(?=125)', 'WIN'));
END
$$;

-- One kind of line end, of space and of accent, and no invisible marks.
CREATE OR REPLACE FUNCTION spreadsheet_tidy(csv text) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    csv := replace(replace(csv, E'\r\n', E'\n'), E'\r', E'\n');
    IF getdatabaseencoding() <> 'UTF8' THEN
        RETURN csv;
    END IF;
    csv := regexp_replace(csv, '[\u001a\u200b\u200e\u200f\u202a-\u202e\ufeff]', '', 'g');
    csv := replace(replace(csv, unistr('\00a0'), ' '), unistr('\202f'), ' ');
    RETURN CASE WHEN csv IS NFC NORMALIZED THEN csv ELSE normalize(csv) END;
END
$$;

-------------------------------------------------------------------------------------- Text to rows

-- Rows are numbered as a spreadsheet shows them. A row with bad quotes is returned with its fault,
-- since that is no error in a title, or while a wrong separator is being tried.
CREATE OR REPLACE FUNCTION spreadsheet_records(csv text, separator text, quotes boolean)
RETURNS TABLE (line bigint, cells text[], fault text) LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    text_line text;
    pieces text[];
    piece text;
    quoted text[];       -- the parts so far of a cell whose quote is open
    bare text;           -- a piece of such a cell without its doubled quotes
    first_width integer; -- the pieces on the first line of a row that has several
BEGIN
    line := 0;
    FOREACH text_line IN ARRAY string_to_array(csv, E'\n') LOOP
        pieces := string_to_array(text_line, separator);
        IF quoted IS NULL AND NOT (quotes AND strpos(text_line, '"') > 0) THEN
            cells := pieces;
        ELSE
            FOREACH piece IN ARRAY pieces LOOP
                IF quoted IS NULL THEN
                    IF NOT starts_with(ltrim(piece), '"') OR piece ~ '^ *"[^"]+" *[^" ][^"]*$' THEN
                        cells := cells || piece;
                        CONTINUE;
                    END IF;
                    piece := substr(ltrim(piece), 2);
                    quoted := '{}';
                END IF;
                bare := rtrim(replace(piece, '""', ''));
                IF strpos(bare, '"') = 0 THEN
                    quoted := quoted || piece;
                    quoted := quoted || separator;
                    CONTINUE;
                ELSIF strpos(bare, '"') < length(bare) THEN
                    fault := 'has text after a closing quote';
                END IF;
                cells := cells || replace(array_to_string(quoted, '') || left(rtrim(piece), -1),
                                          '""', '"');
                quoted := NULL;
            END LOOP;
            IF quoted IS NOT NULL THEN
                quoted[cardinality(quoted) + (text_line = '')::int] := E'\n';
                first_width := coalesce(first_width, cardinality(pieces));
                CONTINUE;
            END IF;
            -- A stray quote, closed by another further down, would make one row of several.
            -- An address on two lines has commas too, so a narrow row must match exactly.
            IF cardinality(cells) > 1 AND first_width >= cardinality(cells)
               AND cardinality(pieces) >= cardinality(cells)
               AND (cardinality(cells) > 4 OR first_width + cardinality(pieces) = 2 * cardinality(cells))
            THEN
                fault := 'opens a quote that takes in the next row';
            END IF;
        END IF;
        line := line + 1;
        RETURN NEXT;
        cells := NULL;
        fault := NULL;
        first_width := NULL;
    END LOOP;
    IF quoted IS NOT NULL THEN
        RETURN QUERY SELECT line + 1, cells || quoted[1], 'opens a quote that is never closed';
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION spreadsheet_trim(cell text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN nullif(btrim(cell, E' \t\n'), '');

-- Lower case, with plain letters and digits in place of accented, raised and full-width ones.
CREATE OR REPLACE FUNCTION spreadsheet_plain(words text) RETURNS text LANGUAGE sql STABLE
RETURN lower(CASE WHEN octet_length(words) = length(words) OR getdatabaseencoding() <> 'UTF8'
                  THEN words
                  ELSE regexp_replace(normalize(words, NFKD), '[\u0300-\u036f]', '', 'g') END);

CREATE OR REPLACE FUNCTION spreadsheet_key(heading text) RETURNS text LANGUAGE sql STABLE
RETURN regexp_replace(spreadsheet_plain(heading), '[][\s_().:*/"-]', '', 'g');

-- What a heading has in brackets at its end.
CREATE OR REPLACE FUNCTION spreadsheet_unit(heading text) RETURNS text LANGUAGE sql STABLE
RETURN btrim(substring(spreadsheet_plain(heading) FROM '[[(]([^][()]*)[])]\s*$'));

-- Where a name stands in a row: as it is, or else spelled loosely, or else followed by a unit.
CREATE OR REPLACE FUNCTION spreadsheet_places(cells text[], name text) RETURNS integer[]
LANGUAGE sql STABLE AS $$
    SELECT array_agg(place::integer)
    FROM unnest(cells) WITH ORDINALITY AS headings (heading, place),
         LATERAL (SELECT CASE
             WHEN spreadsheet_trim(heading) = name THEN 1
             WHEN spreadsheet_key(heading) = spreadsheet_key(name) THEN 2
             WHEN spreadsheet_key(regexp_replace(spreadsheet_plain(heading), '[[(].*', ''))
                  = spreadsheet_key(name) THEN 3 END) AS matches (looseness)
    WHERE looseness IS NOT NULL
    GROUP BY looseness ORDER BY looseness LIMIT 1
$$;

-- The header is the row near the top that has most of the names, under the separator that finds most.
CREATE OR REPLACE FUNCTION spreadsheet_header(csv text, names text[], options jsonb,
    OUT separator text, OUT header_line bigint, OUT headings text[], OUT places integer[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    top text := array_to_string((string_to_array(left(csv, 200000), E'\n'))[:100], E'\n');
    name text;
    matches integer[];
BEGIN
    IF csv !~ '\S' THEN
        RAISE data_exception USING MESSAGE = 'the file is empty';
    END IF;
    SELECT mark, line, ARRAY(SELECT spreadsheet_trim(unnest(cells)))
    INTO separator, header_line, headings
    FROM unnest(CASE WHEN options ? 'separator' THEN ARRAY[options ->> 'separator']
                     ELSE ARRAY[';', E'\t', ',', '|'] END) WITH ORDINALITY AS marks (mark, preference),
         spreadsheet_records(top, mark, options -> 'quotes' IS DISTINCT FROM 'false'),
         LATERAL (SELECT array_agg(spreadsheet_key(heading))
                         || array_agg(spreadsheet_key(regexp_replace(spreadsheet_plain(heading),
                                                                     '[[(].*', '')))
                  FROM unnest(cells) AS heading OFFSET 0) AS spellings (keys)
    ORDER BY (SELECT count(*) FROM unnest(names) AS wanted WHERE spreadsheet_key(wanted) = ANY (keys))
             DESC, cardinality(array_remove(cells, '')) DESC, line, preference
    LIMIT 1;

    FOREACH name IN ARRAY names LOOP
        matches := spreadsheet_places(headings, name);
        IF cardinality(matches) > 1 THEN
            RAISE ambiguous_column USING
                MESSAGE = format('row %s: both "%s" and "%s" could be the column "%s"', header_line,
                                 headings[matches[1]], headings[matches[2]], name),
                HINT = 'Rename one, or give the whole heading in the option "columns".';
        END IF;
        places := array_append(places, matches[1]);
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION spreadsheet_units() RETURNS text LANGUAGE sql IMMUTABLE
RETURN '(kgs?|g|t|ton|lbs?|m3|l|km|un|cx|min|h|r\$|us\$|\$|\u20ac|\u00a3|\u00b0)';

CREATE OR REPLACE FUNCTION spreadsheet_total_words() RETURNS text LANGUAGE sql IMMUTABLE
RETURN '((sub|grand)[ -]?)?(total(e?s?|i)|totais|totaal|som(a|me)|sum(a|me)?|gesamt\w*|ergebnis)';

-- Whether a row is a total, wherever its word stands. Its codes are the cells that identify a
-- record: a shop that is called Total has the others too, as the record above it does.
CREATE OR REPLACE FUNCTION spreadsheet_is_total(cells text[], codes integer[], above text[])
RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT coalesce(bool_or(
               alone AND (coded < usually_coded OR other_codes = 0 AND cardinality(codes) > 0
                          OR leads AND coded < greatest(2, cardinality(codes)))
               OR alone AND cardinality(codes) = 0 AND blanks > (SELECT count(*) FROM unnest(above) AS cell
                                                                 WHERE spreadsheet_trim(cell) IS NULL)
               OR other_codes = 0 AND (cardinality(codes) > least(coded, 1) OR label ~ '^total (d[aeo]|of|for)\M')
               -- A spreadsheet names a subtotal after its group.
               OR rest = spreadsheet_plain(spreadsheet_trim(above[place]))), false)
    FROM (SELECT (SELECT count(spreadsheet_trim(cells[place])) FROM unnest(codes) AS place),
                 (SELECT count(spreadsheet_trim(above[place])) FROM unnest(codes) AS place),
                 (SELECT count(*) FROM unnest(cells) AS cell WHERE spreadsheet_trim(cell) IS NULL)
          OFFSET 0) AS counted (coded, usually_coded, blanks),
         unnest(cells) WITH ORDINALITY AS placed (cell, place),
         spreadsheet_plain(spreadsheet_trim(cell)) AS label,
         btrim(regexp_replace(label, format('\m%s\M( (de|geral|general)\M)?', spreadsheet_total_words()), ''),
               ' :-=*') AS rest,
         LATERAL (SELECT rest = '', coded - (place = ANY (codes))::int,
                         btrim(array_to_string(cells[:place - 1], '')) = '')
             AS standing (alone, other_codes, leads)
    WHERE label ~ format('\m%s\M', spreadsheet_total_words())
$$;

-- Whether a row is a lone remark or a row of units.
CREATE OR REPLACE FUNCTION spreadsheet_is_aside(cells text[], codes integer[]) RETURNS boolean
LANGUAGE sql STABLE AS $$
    SELECT cardinality(filled) = 1 AND cardinality(codes) > 1
               AND filled[1] ~ '^\D\S* ' AND filled[1] !~ '([,;\t].*){3}'
           OR cardinality(filled) < cardinality(cells) + (filled[1] = '-')::int
               AND array_to_string(filled, ' ') ~ format('^([[(]?(-|%s)[])]?( |$))+$', spreadsheet_units())
    FROM array_remove(ARRAY(SELECT spreadsheet_plain(spreadsheet_trim(unnest(cells)))), NULL) AS filled
$$;

-- The records below the header, with the cells at the given places.
CREATE OR REPLACE FUNCTION spreadsheet_body(csv text, separator text, header_line bigint,
    headings text[], places integer[], codes integer[], options jsonb)
RETURNS TABLE (line bigint, cell text[]) LANGUAGE plpgsql STABLE AS $$
DECLARE
    width integer := cardinality(headings);
    named integer := max(at) FROM generate_subscripts(headings, 1) AS at WHERE headings[at] IS NOT NULL;
    header text[] := ARRAY(SELECT headings[at] FROM unnest(places) AS at);
    first_width integer;
    asides bigint[];
    cells text[];
    above text[];  -- the cells of the last record
    fault text;
    label text;
    place integer;
BEGIN
    FOR line, cells, fault IN
        SELECT * FROM spreadsheet_records(csv, separator, options -> 'quotes' IS DISTINCT FROM 'false')
    LOOP
        CONTINUE WHEN line <= header_line;
        IF fault IS NOT NULL THEN
            RAISE data_exception USING MESSAGE = format('row %s %s', line, fault),
                HINT = 'Mend the quote, or give {"quotes": false} if quotes are ordinary text here.';
        END IF;
        label := spreadsheet_trim(array_to_string(cells, ' '));
        CONTINUE WHEN label IS NULL OR label = '```' OR options -> 'skip_rows' @> to_jsonb(line);

        cell := '{}';
        FOREACH place IN ARRAY places LOOP
            cell := cell || spreadsheet_trim(cells[place]);
        END LOOP;
        CONTINUE WHEN cell = header AND cardinality(cell) > 1;  -- at the top of a new page

        -- The first test only spares ordinary rows the second.
        IF first_width IS NULL OR label ~* 'tota|\ms[ou]m(a|me)?\M|gesamt|ergebnis'
           OR cardinality(array_remove(cell, NULL)) <= 1 THEN
            IF (spreadsheet_is_total(cells, codes, above) OR spreadsheet_is_aside(cells, codes))
               AND NOT coalesce(options -> 'keep_rows', '[]') @> to_jsonb(line) THEN
                asides := asides || line;
                CONTINUE;
            END IF;
        END IF;

        -- Some programs end every row but the header with a separator. In only some rows, an empty
        -- cell too many may mean that the cells before it have moved.
        first_width := coalesce(first_width, cardinality(cells));
        IF first_width > width AND cardinality(cells) <> first_width THEN
            fault := format('has %s cells, the header %s and the first row %s',
                            cardinality(cells), width, first_width);
        ELSIF cardinality(cells) NOT BETWEEN named AND greatest(width, first_width)
              OR btrim(array_to_string(cells[width + 1:], '')) <> '' THEN
            fault := format('has %s cells, and the header has %s', cardinality(cells), width);
        END IF;
        IF fault IS NOT NULL THEN
            RAISE data_exception USING MESSAGE = format('row %s %s', line, fault),
                HINT = format('A cell that holds the separator must be in double quotes. '
                              'To leave the row out, give {"skip_rows": [%s]}.', line);
        END IF;
        above := cells;
        RETURN NEXT;
    END LOOP;

    IF asides IS NOT NULL THEN
        RAISE NOTICE 'left out as totals, units or remarks: %', spreadsheet_row_list(asides)
            USING HINT = format('To load such a row, give {"keep_rows": [%s]}.', asides[1]);
    END IF;
END
$$;

----------------------------------------------------------------------------------- Cells to values

-- Takes the unit off a number, and brings its sign to the front.
CREATE OR REPLACE FUNCTION spreadsheet_bare_number(cell text, unit text) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    bare text := btrim(replace(spreadsheet_plain(cell), coalesce(unit, ''), ''));
BEGIN
    IF bare !~ '^-?[\d.,]+$' THEN
        bare := regexp_replace(bare, '^[-\u2212\u2013] *', '-');
        bare := regexp_replace(bare, '^\( *([\d., ]*\d) *\)$|^([\d., ]+)-$', '-\1\2');
        IF bare ~ '^[-+]?\d{1,3}([ ''\u2019]\d{3})+([.,]\d+)?$' THEN
            bare := regexp_replace(bare, '[ ''\u2019]', '', 'g');
        END IF;
    END IF;
    RETURN CASE bare WHEN '-' THEN '0' ELSE bare END;  -- as the accounting format writes zero
END
$$;

-- Writes 21/dez/26, "Monday, December 21, 2026" and the like as ISO dates, and leaves others alone.
CREATE OR REPLACE FUNCTION spreadsheet_numbered_month(cell text) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT coalesce(min(concat(lpad(part[3], 4, '20'), '-', month, '-', part[1], upper(part[4]))), cell)
    FROM regexp_replace(spreadsheet_plain(cell), '(?<=\d)(st|nd|rd|th|er|o)\M| de(?= )', '', 'g') AS words,
         regexp_replace(words, '^(?:[^\d ]+ )?([^-/.,\d ]+)[-/. ]+(\d\d?)(?=[-/., ]+\d+(?![-/.\d:]))', '\2 \1')
             AS day_first,
         regexp_match(day_first, '^(?:[^\d ]+ )?(\d\d?)[-/. ]*([^-/.,\d ]+)[-/., ]*(\d{4}|\d\d)(?![\d:]),?(.*)')
             AS part,
         unnest('{jan|ene|gen, feb|f.v, m.r|mrz|mrt|maa, apr|abr|avr, ma[yig]|mei, jun|juin|giu, jul|juil|lug,
                  aug|ago|ao.t, se[pt], o[ckut]t, nov, d.c|dez}'::text[]) WITH ORDINALITY AS months (start, month)
    WHERE part[2] ~ ('^(' || start || ')')
$$;

-- Rids a column's cells of what the spreadsheet added to their values.
CREATE OR REPLACE FUNCTION spreadsheet_clean(cells text[], lines bigint[], name text, heading text,
                                             kind text)
RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
    no_value text := '^#(n/[ad]|nv|ref!|div/0!|valor!|value!|nome\?|name\?|n.?m!|null!|nulo!|error!)$'
                     || CASE kind WHEN 'text' THEN '' ELSE '|^(n/?[ad]|nan|null|none|-+)$' END;
    unit text;
    emptied bigint[];
BEGIN
    SELECT array_agg(CASE
               WHEN cell ~* no_value THEN NULL
               WHEN left(cell, 2) IN ('''=', '''+', '''-', '''@') THEN substr(cell, 2)
               WHEN cell LIKE '="%"' THEN nullif(substr(left(cell, -1), 3), '')
               WHEN cell LIKE '%E+__' AND cell ~ '^\d([.,]\d{1,9})?E\+(1[1-9]|[2-9]\d)$' THEN
                   spreadsheet_refuse(line, heading, cell, 'is a code whose last digits the '
                       'spreadsheet has rounded away', 'Format the column as text or as a number '
                       'without decimals in the original workbook, and save it again.')
               ELSE cell END),
           array_agg(line) FILTER (WHERE cell ~* no_value)
    INTO cells, emptied
    FROM unnest(cells, lines) AS filled (cell, line);
    IF emptied IS NOT NULL THEN
        RAISE NOTICE 'column "%" has an error or no value, loaded as null, in %',
                     heading, spreadsheet_row_list(emptied);
    END IF;

    IF kind IN ('number', 'coordinate') THEN
        -- A unit may be dropped if the heading has it, or if no cell could be in another.
        unit := substring(coalesce(spreadsheet_unit(heading),
                                   spreadsheet_plain((array_remove(cells, NULL))[1]))
                          FROM '(?<![a-z])' || spreadsheet_units() || '(?![a-z])');
        IF unit IS NOT NULL AND spreadsheet_unit(heading) IS NULL THEN
            unit := unit FROM unnest(cells) AS cell HAVING min(strpos(spreadsheet_plain(cell), unit)) > 0;
        END IF;
        RETURN ARRAY(SELECT CASE WHEN translate(cell, '-.,0123456789', '') = '' AND cell NOT LIKE '%-'
                                      OR cell IS NULL THEN cell
                                 ELSE spreadsheet_bare_number(cell, unit) END
                     FROM unnest(cells) AS cell);
    END IF;
    IF kind = 'date' THEN
        -- A file has few distinct dates, so each is read once.
        RETURN ARRAY(
            WITH dates AS MATERIALIZED (
                SELECT cell, spreadsheet_numbered_month(cell) AS value
                FROM unnest(cells) AS cell WHERE cell ~ '[A-Za-z]' GROUP BY cell)
            SELECT coalesce(value, cell) FROM unnest(cells, lines) AS filled (cell, line)
            LEFT JOIN dates USING (cell) ORDER BY line);
    END IF;
    -- A program that held the ids as floating point writes 42.0, which would match no customer 42.
    IF kind = 'text' AND name ~* '(^|_)id$'
       AND (SELECT bool_and(cell ~ '^\d+[.,]0$') FROM unnest(cells) AS cell) THEN
        RAISE NOTICE 'column "%" has whole numbers written as 42.0, loaded as 42', heading;
        RETURN ARRAY(SELECT left(unnest(cells), -2));
    END IF;
    RETURN cells;
END
$$;

-- A style is a decimal mark, or an order of day and month. This gives the only one in which the cell
-- can be read, or 'either' if that changes its value, or 'any' if not, or null if none fits.
CREATE OR REPLACE FUNCTION spreadsheet_style(cell text, kind text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE
    WHEN kind = 'coordinate' THEN CASE  -- never has thousands
        WHEN cell ~ '^[-+]?\d+(\.\d+)?(e[-+]?\d+)?$' THEN CASE WHEN cell LIKE '%.%' THEN '.' ELSE 'any' END
        WHEN cell ~ '^[-+]?\d+,\d+(e[-+]?\d+)?$' THEN ',' END
    WHEN kind = 'number' THEN CASE
        WHEN cell ~ '^[-+]?\d+(e[-+]?\d+)?$' THEN 'any'
        WHEN cell ~ '^[-+]?[1-9]\d{0,2}[.,]\d{3}$' THEN 'either'
        WHEN cell ~ '^[-+]?((\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?|,\d+)(e[-+]?\d+)?$' THEN ','
        WHEN cell ~ '^[-+]?((\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?|\.\d+)(e[-+]?\d+)?$' THEN '.' END
    WHEN kind = 'date' THEN CASE
        WHEN cell ~ '^\d{4}[-/.]?\d\d?[-/.]?\d\d?([ T]|$)' AND cell !~ '^\d{1,7}([., ]\d*)?$'
             OR cell ~ '[A-Za-z]{3}.*\d{4}' THEN 'any'
        WHEN cell !~ '^\d\d?[-/.]\d\d?[-/.](\d\d){1,2}([ ,]|$)' THEN NULL
        WHEN cell ~ '^(1[3-9]|[23]\d)' THEN 'DMY'
        WHEN cell ~ '^\d+\D(1[3-9]|[23]\d)' THEN 'MDY'
        WHEN cell ~ '^0?(\d+)\D0?\1\D' THEN 'any'
        ELSE 'either' END
END;

CREATE OR REPLACE FUNCTION spreadsheet_numbers(cells text[], styles text[], style text,
                                               lines bigint[], heading text)
RETURNS text[] LANGUAGE sql AS $$
    SELECT array_agg(CASE
        WHEN own = 'any' AND cell NOT LIKE '%e%' OR cell IS NULL THEN cell
        WHEN own IS NULL THEN spreadsheet_refuse(line, heading, cell, 'is not a number',
            'Write it like 1.234,5 or 1,234.5, in the unit of its column. A coordinate has one mark.')
        WHEN coalesce(nullif(own, 'either'), style) = ',' THEN translate(cell, ',.', '.')
        WHEN own <> 'either' OR style = '.' THEN replace(cell, ',', '')
        ELSE spreadsheet_refuse(line, heading, cell,
            format('could be %s or %s', translate(cell, ',.', ''),
                   trim_scale(replace(cell, ',', '.')::numeric)),
            'Give the decimal mark: {"decimal": ","} or {"decimal": "."}.') END)
    FROM unnest(cells, styles, lines) AS styled (cell, own, line)
$$;

-- As ISO dates, which DateStyle cannot change. Unlike a number, a date in the wrong style is no
-- slip of the finger but a sign that others were turned round, so it is refused.
CREATE OR REPLACE FUNCTION spreadsheet_dates(cells text[], styles text[], style text,
                                             lines bigint[], heading text)
RETURNS text[] LANGUAGE sql AS $$
    SELECT array_agg(CASE
        WHEN own IS NULL AND cell IS NOT NULL THEN spreadsheet_refuse(line, heading, cell,
            'is not a date', 'Write it like 2030-01-31, 31/01/2030 or 1/31/2030.')
        WHEN part IS NULL THEN cell
        WHEN own <> 'any' AND (style IS NULL OR own NOT IN ('either', style)) THEN
            spreadsheet_refuse(line, heading, cell, 'leaves the order of day and month in doubt',
                'Write all dates alike, and give {"date_order": "DMY"} or {"date_order": "MDY"}.')
        ELSE concat(lpad(part[3], 4, '20'), '-', part[1 + (style IS DISTINCT FROM 'MDY')::int], '-',
                    part[1 + (style IS NOT DISTINCT FROM 'MDY')::int], part[4]) END)
    FROM unnest(cells, styles, lines) AS styled (cell, own, line),
         regexp_match(cell, '^(\d\d?)[-/.](\d\d?)[-/.](\d+),?(.*)') AS part
$$;

-- Reads 8:30, 8h30, 8:30 PM, 25:00, 15 min and 1h 30min, and a bare number of the given unit.
CREATE OR REPLACE FUNCTION spreadsheet_time(cell text, unit text, line bigint, heading text)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    words text := regexp_replace(spreadsheet_plain(cell), '^1899.12.30[ t]', '');  -- Excel's day 0
    part text[];
    span interval;
BEGIN
    IF words ~ '^\d+([.,]\d+)?(e[-+]?\d\d?)?$' THEN
        IF unit IS NULL THEN
            RETURN spreadsheet_refuse(line, heading, cell, 'is a time without a unit',
                'Give {"time_unit": "minutes"}, or "hours", "seconds" or "days".');
        END IF;
        span := (replace(words, ',', '.')::numeric || ' ' || unit)::interval;
    ELSIF words ~ '^(0?[1-9]|1[0-2])(:[0-5]\d){0,2} ?[ap]\.? ?m\.?$' THEN
        part := regexp_match(words, '^(\d+)(?::(\d+))?(?::(\d+))? ?(.)');
        span := make_interval(hours => part[1]::int % 12 + 12 * (part[4] = 'p')::int,
                              mins => coalesce(part[2], '0')::int, secs => coalesce(part[3], '0')::int);
    ELSIF words ~ '^\d+[:h][0-5]\d(:[0-5]\d(\.\d+)?)? ?(h|hs|hrs?)?$' THEN
        span := translate(rtrim(words, ' hrs'), 'h', ':')::interval;
    ELSIF words ~ ('^(\d+([.,]\d+)? ?(days?|dias?|h|hs|hrs?|hours?|horas?|m|mins?|minut[eo]s?|s|seg'
                   '|secs?|seconds?|segundos?) ?)+( \d+:[0-5]\d(:[0-5]\d)?)?$') THEN
        span := regexp_replace(replace(words, ',', '.'), '([dhms])[a-z]*', '\1 ', 'g')::interval;
    ELSE
        RETURN spreadsheet_refuse(line, heading, cell, 'is not a time',
                                  'Write it like 08:30, 8h30, 8:30 AM or 15 min.');
    END IF;
    RETURN make_interval(secs => round(extract(epoch FROM span)));
END
$$;

-- A column's cells as PostgreSQL writes values of its kind.
CREATE OR REPLACE FUNCTION spreadsheet_values(cells text[], styles text[], style text, lines bigint[],
                                              heading text, kind text, time_unit text)
RETURNS text[] LANGUAGE plpgsql SET IntervalStyle = postgres AS $$
BEGIN
    CASE kind
    WHEN 'number', 'coordinate' THEN
        RETURN spreadsheet_numbers(cells, styles, style, lines, heading);
    WHEN 'date' THEN
        RETURN spreadsheet_dates(cells, styles, style, lines, heading);
    WHEN 'time' THEN
        time_unit := coalesce(time_unit, CASE
            WHEN spreadsheet_unit(heading) ~ '^min(s|utes|utos)?$' THEN 'minutes'
            WHEN spreadsheet_unit(heading) ~ '^(h|hours|horas)$' THEN 'hours'
            WHEN spreadsheet_unit(heading) ~ '^(s|seconds|segundos)$' THEN 'seconds' END);
        -- A day has few distinct times, so each is read once.
        RETURN ARRAY(
            WITH times AS MATERIALIZED (
                SELECT cell, spreadsheet_time(cell, time_unit, min(line), heading) AS value
                FROM unnest(cells, lines) AS filled (cell, line)
                WHERE cell IS NOT NULL GROUP BY cell ORDER BY min(line))
            SELECT value FROM unnest(cells, lines) AS filled (cell, line) LEFT JOIN times USING (cell)
            ORDER BY line);
    WHEN 'boolean' THEN
        RETURN ARRAY(SELECT CASE WHEN word IN ('sim', 's', 'verdadeiro', 'v', 'x') THEN 'true'
                                 WHEN word IN ('nao', 'falso') THEN 'false' ELSE word END
                     FROM unnest(cells) AS cell, spreadsheet_plain(cell) AS word);
    WHEN 'list' THEN
        RETURN ARRAY(SELECT CASE WHEN cell LIKE '{%' THEN cell
                                 ELSE array_remove(regexp_split_to_array(cell, '\s*[,;]\s*'), '')::text END
                     FROM unnest(cells) AS cell);
    ELSE
        RETURN cells;
    END CASE;
END
$$;

----------------------------------------------------------------------------------------- The table

CREATE OR REPLACE FUNCTION spreadsheet_check_options(target regclass, options jsonb) RETURNS void
LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- For each option: its values as JSON text, the same in words, and whether a column may have its own.
    rules constant jsonb := $rules${
        "columns":    ["^(\".+\"|null)$", "an object of headings", true],
        "decimal":    ["^\"[.,]\"$", "\",\" or \".\"", true],
        "date_order": ["^\"(DMY|MDY)\"$", "\"DMY\" or \"MDY\"", true],
        "time_unit":  ["^\"(seconds|minutes|hours|days)\"$", "\"seconds\", \"minutes\", \"hours\" or \"days\"", true],
        "encoding":   ["^\".+\"$", "the name of an encoding", false],
        "separator":  ["^\"([^\\\\]|\\\\t)\"$", "one character", false],
        "quotes":     ["^(true|false)$", "true or false", false],
        "replace":    ["^(true|false)$", "true or false", false],
        "keep_rows":  ["^\\[(\\d+(, )?)*\\]$", "a list of row numbers", false],
        "skip_rows":  ["^\\[(\\d+(, )?)*\\]$", "a list of row numbers", false]}$rules$;
    option text;
    given jsonb;
    name text;
    setting jsonb;
BEGIN
    IF jsonb_typeof(options) <> 'object' THEN
        RAISE invalid_parameter_value USING MESSAGE = 'options must be a JSON object';
    END IF;
    FOR option, given IN SELECT * FROM jsonb_each(options) LOOP
        IF NOT rules ? option THEN
            RAISE invalid_parameter_value USING MESSAGE = format('unknown option "%s"', option),
                HINT = format('The options are %s.',
                              (SELECT string_agg(key, ', ' ORDER BY key) FROM jsonb_each(rules)));
        END IF;
        CONTINUE WHEN given = 'null';
        FOR name, setting IN
            SELECT * FROM jsonb_each(CASE WHEN jsonb_typeof(given) = 'object' AND rules -> option -> 2 = 'true'
                                          THEN given ELSE jsonb_build_object('', given) END)
        LOOP
            IF setting::text !~ (rules -> option ->> 0) OR option = 'columns' AND name = '' THEN
                RAISE invalid_parameter_value USING
                    MESSAGE = format('option "%s" must be %s', option, rules -> option ->> 1);
            ELSIF name <> '' AND NOT EXISTS (SELECT FROM pg_attribute
                                             WHERE attrelid = target AND attname = name AND attnum > 0) THEN
                RAISE undefined_column USING
                    MESSAGE = format('option "%s" names "%s", which is no column of %s', option, name, target);
            END IF;
        END LOOP;
    END LOOP;
END
$$;

-- An option that is given for the whole file, or column by column.
CREATE OR REPLACE FUNCTION spreadsheet_option(given jsonb, name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE jsonb_typeof(given) WHEN 'object' THEN given ->> name ELSE given #>> '{}' END;

-- The columns that can be filled, each with the heading to look for. A cast leaves out domains and
-- lengths, which the INSERT then checks: a cast to varchar(8) would cut a longer text silently.
CREATE OR REPLACE FUNCTION spreadsheet_columns(target regclass, mapping jsonb)
RETURNS TABLE (name text, wanted text, kind text, cast_as text, required boolean, has_default boolean)
LANGUAGE sql STABLE AS $$
    WITH RECURSIVE typed AS (
        SELECT attnum, atttypid AS type FROM pg_attribute WHERE attrelid = target
        UNION ALL
        SELECT attnum, typbasetype FROM typed JOIN pg_type ON oid = type WHERE typtype = 'd')
    SELECT attname, coalesce(mapping ->> attname, attname),
           CASE WHEN typcategory = 'N' AND attname ~* '(^|_)(lat|latitude|lon|lng|longitude)$'
                    THEN 'coordinate'
                WHEN typcategory = 'N' THEN 'number'
                WHEN typname IN ('time', 'interval') THEN 'time'
                WHEN typname IN ('date', 'timestamp', 'timestamptz') THEN 'date'
                WHEN typcategory = 'B' THEN 'boolean'
                WHEN typcategory = 'A' THEN 'list'
                WHEN typcategory = 'S' THEN 'text' ELSE 'other' END,
           CASE WHEN typname IN ('int2', 'int4', 'int8') THEN 'trim_scale(%s::numeric)::text::'
                WHEN typcategory = 'N' THEN '%s::numeric::' ELSE '%s::' END
               || replace(format_type(type, -1), '%', '%%'),
           mapping ->> attname IS NOT NULL OR attnotnull AND NOT atthasdef AND attidentity = '',
           atthasdef OR attidentity <> ''
    FROM typed JOIN pg_attribute USING (attnum) JOIN pg_type ON pg_type.oid = type
    WHERE attrelid = target AND attnum > 0 AND typtype <> 'd' AND attgenerated = '' AND attidentity <> 'a'
      AND mapping -> attname IS DISTINCT FROM 'null'
    ORDER BY attnum
$$;

CREATE OR REPLACE FUNCTION spreadsheet_lacks(missing text[], header_line bigint, headings text[])
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    RAISE undefined_column USING
        MESSAGE = format('the file has no column "%s"', array_to_string(missing, '", "')),
        DETAIL = format('Row %s, taken for the header, has: %s.', header_line,
                        left(array_to_string(headings, '; '), 500)),
        HINT = 'Give each column''s heading in an option such as {"columns": {"quantity": "Peso"}}.';
END
$$;

-- The style of a column's doubtful cells: that of its other cells, or else of the other columns.
CREATE OR REPLACE FUNCTION spreadsheet_settle(kind text, cells text[], own text[], in_file text[],
                                              separator text)
RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE
    WHEN kind = 'date' THEN CASE
        WHEN cardinality(own) = 1 THEN own[1]
        WHEN in_file @> '{DMY,MDY}' THEN NULL
        WHEN in_file @> '{MDY}' THEN 'MDY'
        -- No country that writes a decimal comma puts the month first.
        WHEN in_file && '{DMY,","}' THEN 'DMY' END
    -- Where the columns disagree, one slip such as 12.5 must not turn every 1.250 into 1.25.
    WHEN in_file @> '{.,","}' THEN CASE
        WHEN cardinality(own) <> 1 THEN NULL
        WHEN (own[1] = '.') = (separator = ',') THEN own[1]
        WHEN EXISTS (SELECT FROM unnest(cells) AS cell WHERE cell ~ '[.,].*[.,]') THEN own[1] END
    WHEN in_file @> '{.}' THEN '.'
    WHEN in_file @> '{","}' THEN ','
END;

-- Turns rows of cells into columns of values.
CREATE OR REPLACE FUNCTION spreadsheet_read(grid text[], lines bigint[], names text[], headings text[],
                                            kinds text[], separator text, options jsonb)
RETURNS text[] LANGUAGE sql AS $$
    WITH cleaned AS MATERIALIZED (
        SELECT *, spreadsheet_clean(ARRAY(SELECT unnest(grid[:][at:at])), lines, name, heading, kind) AS cells
        FROM unnest(names, headings, kinds) WITH ORDINALITY AS columns (name, heading, kind, at)),
    styled AS MATERIALIZED (
        SELECT *, ARRAY(SELECT spreadsheet_style(cell, kind) FROM unnest(cells) AS cell
                        WHERE kind IN ('number', 'coordinate', 'date')) AS styles
        FROM cleaned),
    evidence AS (
        SELECT at, style
        FROM styled, unnest(ARRAY['.', ',', 'DMY', 'MDY']) AS style
        -- Coordinates pasted from a map keep their dots in any country.
        WHERE style = ANY (styles) AND NOT (kind = 'coordinate' AND style = '.' AND separator <> ','))
    SELECT array_agg(spreadsheet_values(cells, styles,
               coalesce(spreadsheet_option(options -> CASE kind WHEN 'date' THEN 'date_order'
                                                                ELSE 'decimal' END, name),
                        spreadsheet_settle(kind, cells,
                                           ARRAY(SELECT style FROM evidence WHERE at = styled.at),
                                           ARRAY(SELECT style FROM evidence), separator)),
               lines, heading, kind, spreadsheet_option(options -> 'time_unit', name)) ORDER BY at)
    FROM styled
$$;

-- Inserts all rows at once. Where the table refuses them, it goes on in ever smaller batches, to
-- tell which row is at fault.
CREATE OR REPLACE FUNCTION spreadsheet_insert(target regclass, names text[], casts text[],
                                              columns text[], lines bigint[])
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    statement text := format('INSERT INTO %s (%s) SELECT %s FROM unnest(%s) AS cells (%2$s)', target,
                             string_agg(quote_ident(name), ', '),
                             string_agg(format(cast_as, quote_ident(name)), ', '),
                             string_agg(format('$1[%1$s:%1$s][$2:$3]', at), ', '))
                      FROM unnest(names, casts) WITH ORDINALITY AS named (name, cast_as, at);
    next integer := 1;
    batch integer := cardinality(lines);
    detail text;
BEGIN
    WHILE next <= cardinality(lines) LOOP
        BEGIN
            EXECUTE statement USING columns, next, next + batch - 1;
            next := next + batch;
        EXCEPTION WHEN data_exception OR integrity_constraint_violation THEN
            IF batch = 1 THEN
                GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
                RAISE 'row %: %', lines[next], SQLERRM USING ERRCODE = SQLSTATE,
                    DETAIL = coalesce(nullif(detail, ''), format('The row has: %s.',
                                      array_to_string(columns[:][next:next], '; ', ''))),
                    HINT = format('To leave the row out, give {"skip_rows": [%s]}.', lines[next]);
            END IF;
            batch := (batch + 1) / 2;
        END;
    END LOOP;
END
$$;

-- Returns the number of rows loaded. Each query runs once over arrays, where JIT only costs time.
CREATE OR REPLACE FUNCTION spreadsheet_load(target regclass, file bytea, options jsonb DEFAULT '{}')
RETURNS bigint LANGUAGE plpgsql SET jit = off AS $$
DECLARE
    csv text;
    header record;
    matched record;
    lines bigint[];
    grid text[];
    detail text;
    hint text;
BEGIN
    IF target IS NULL OR file IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'the table and the file must not be null';
    END IF;
    PERFORM spreadsheet_check_options(target, options);
    options := coalesce((SELECT jsonb_object_agg(key, value) FROM jsonb_each(options)
                         WHERE value <> 'null'), '{}');

    csv := spreadsheet_tidy(spreadsheet_decode(file, options ->> 'encoding'));
    header := spreadsheet_header(
        csv, ARRAY(SELECT wanted FROM spreadsheet_columns(target, options -> 'columns')), options);

    SELECT array_agg(name) FILTER (WHERE place > 0) AS names,
           array_agg(place) FILTER (WHERE place > 0) AS places,
           array_agg(header.headings[place]) FILTER (WHERE place > 0) AS headings,
           array_agg(kind) FILTER (WHERE place > 0) AS kinds,
           array_agg(cast_as) FILTER (WHERE place > 0) AS casts,
           array_agg(place) FILTER (WHERE place > 0 AND (kind = 'text' OR name ~* '(^|_)id$')) AS codes,
           array_agg(wanted) FILTER (WHERE place IS NULL AND required) AS missing,
           array_agg(wanted) FILTER (WHERE place IS NULL AND NOT has_default) AS left_null
    INTO matched
    FROM ROWS FROM (spreadsheet_columns(target, options -> 'columns'), unnest(header.places))
         AS columns (name, wanted, kind, cast_as, required, has_default, place);
    IF matched.missing IS NOT NULL OR matched.names IS NULL THEN
        PERFORM spreadsheet_lacks(coalesce(matched.missing, matched.left_null), header.header_line,
                                  header.headings);
    ELSIF matched.left_null IS NOT NULL THEN
        RAISE NOTICE 'left null, as the file has no such column: "%"',
                     array_to_string(matched.left_null, '", "')
            USING HINT = 'Give a column''s heading, or null if it has none, in the option "columns".';
    END IF;

    SELECT array_agg(line), array_agg(cell) INTO lines, grid
    FROM spreadsheet_body(csv, header.separator, header.header_line, header.headings, matched.places,
                          coalesce(matched.codes, '{}'), options);

    IF options -> 'replace' = 'true' THEN
        EXECUTE format('DELETE FROM %s', target);
    END IF;
    IF lines IS NULL THEN
        RAISE WARNING 'the file has no rows below its header';
        RETURN 0;
    END IF;
    PERFORM spreadsheet_insert(target, matched.names, matched.casts,
                               spreadsheet_read(grid, lines, matched.names, matched.headings,
                                                matched.kinds, header.separator, options), lines);
    RETURN cardinality(lines);
EXCEPTION WHEN data_exception OR integrity_constraint_violation OR undefined_column THEN
    -- Raised anew, so that the context of the inner queries does not bury the message.
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, hint = PG_EXCEPTION_HINT;
    IF hint = '' THEN
        RAISE;
    ELSIF detail = '' THEN
        RAISE USING ERRCODE = SQLSTATE, MESSAGE = SQLERRM, HINT = hint;
    END IF;
    RAISE USING ERRCODE = SQLSTATE, MESSAGE = SQLERRM, DETAIL = detail, HINT = hint;
END
$$;

--------------------------------------------------------------------------------------- The way back

-- Text for a CSV file that a spreadsheet will open, where it must stay text. What could start a
-- formula gets an apostrophe. A code that could pass for a number or a date becomes a formula that
-- gives it back, which is safe since it has no quote in it.
CREATE OR REPLACE FUNCTION spreadsheet_cell(words text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN words ~ '^\s*[-=+@]' THEN '''' || words
            WHEN words ~ '^\d[-\d.,/:eE ]{0,200}$' THEN '="' || words || '"'
            ELSE words END;

------------------------------------------------------------------- For an INSERT of your own making

CREATE OR REPLACE FUNCTION spreadsheet_text(file bytea) RETURNS text LANGUAGE sql STABLE
RETURN spreadsheet_decode(file, NULL);

-- Splits CSV text into rows of trimmed cells, with null for an empty cell.
CREATE OR REPLACE FUNCTION spreadsheet_split(csv text, separator text)
RETURNS TABLE (line bigint, cells text[]) LANGUAGE sql STABLE AS $$
    SELECT line, ARRAY(SELECT spreadsheet_trim(unnest(cells)))
    FROM spreadsheet_records(spreadsheet_tidy(csv), separator, true)
$$;

-- The named columns of each row below the header, in the order of their names.
CREATE OR REPLACE FUNCTION spreadsheet_rows(file bytea, VARIADIC names text[])
RETURNS TABLE (line bigint, cell text[]) LANGUAGE plpgsql STABLE AS $$
DECLARE
    csv text := spreadsheet_tidy(spreadsheet_text(file));
    header record := spreadsheet_header(csv, names, '{}');
    missing text[] := array_agg(name) FROM unnest(names, header.places) AS found (name, place)
                      WHERE place IS NULL;
BEGIN
    IF missing IS NOT NULL THEN
        PERFORM spreadsheet_lacks(missing, header.header_line, header.headings);
    END IF;
    RETURN QUERY SELECT * FROM spreadsheet_body(csv, header.separator, header.header_line,
                                                header.headings, header.places, '{}', '{}');
END
$$;

-- Refuses what is not a Brazilian number, where a plain replace() would read 12.5 as 125.
CREATE OR REPLACE FUNCTION spreadsheet_number(cell text, line bigint) RETURNS numeric
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF cell !~ '^[-+]?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?$' THEN
        RAISE 'row %: "%" is not a number like 1.234,5', line, cell;
    END IF;
    RETURN replace(replace(cell, '.', ''), ',', '.');
END
$$;
