-- Reads the CSV files that Brazilian spreadsheets export. docs/loading.md shows how to use it.
-- COPY is faster, but needs the encoding, the columns and their order to be the same every day.

CREATE FUNCTION spreadsheet_text(file bytea) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF position('\x00'::bytea IN file) > 0 THEN
        RAISE 'the file has NUL bytes, as UTF-16 text and workbooks do'
            USING HINT = 'Save it as "CSV" or "CSV UTF-8".';
    END IF;
    IF substr(file, 1, 3) = '\xefbbbf'::bytea THEN
        RETURN convert_from(substr(file, 4), 'UTF8');
    END IF;
    -- Portuguese in Windows-1252 is next to never valid UTF-8.
    BEGIN
        RETURN convert_from(file, 'UTF8');
    EXCEPTION WHEN character_not_in_repertoire THEN
        RETURN convert_from(file, 'WIN1252');
    END;
END
$$;

-- Splits CSV text into rows of trimmed cells, with null for an empty cell.
CREATE FUNCTION spreadsheet_split(csv text, separator text) RETURNS TABLE (line bigint, cells text[])
LANGUAGE sql IMMUTABLE AS $$
    SELECT line, array_agg(nullif(btrim(translate(cell, chr(160), ' ')), '') ORDER BY place)
    FROM (SELECT place,
                 sum((part[3] = E'\n')::int) OVER (ORDER BY place) + (part[3] <> E'\n')::int AS line,
                 coalesce(replace(part[1], '""', '"'), part[2]) AS cell
          FROM regexp_matches(csv || E'\n',
                              format('(?: *"((?:[^"]|"")*)" *|([^%1$s\n]*))([%1$s\n])', separator),
                              'g') WITH ORDINALITY AS parts (part, place)) AS cells
    GROUP BY line
    ORDER BY line
$$;

-- The named columns of each row below the header, in the order of their names.
CREATE FUNCTION spreadsheet_rows(file bytea, VARIADIC names text[])
RETURNS TABLE (line bigint, cell text[]) LANGUAGE plpgsql STABLE AS $$
DECLARE
    csv text := regexp_replace(spreadsheet_text(file), '\r\n?', E'\n', 'g');
    heading text := (SELECT words FROM string_to_table(csv, E'\n') AS words
                     WHERE (SELECT bool_and(strpos(lower(words), lower(name)) > 0)
                            FROM unnest(names) AS name) LIMIT 1);
    separator text := (SELECT mark FROM unnest(ARRAY[';', E'\t', ',']) AS mark
                       ORDER BY length(replace(heading, mark, '')) LIMIT 1);
    header text[];
    places integer[];
BEGIN
    FOR line, cell IN SELECT * FROM spreadsheet_split(csv, separator) LOOP
        IF header IS NULL THEN
            places := ARRAY(SELECT array_position(ARRAY(SELECT lower(unnest(cell))), lower(name))
                            FROM unnest(names) AS name);
            header := CASE WHEN num_nulls(VARIADIC places) = 0 THEN cell END;
        ELSIF num_nonnulls(VARIADIC cell) > 0 THEN
            IF cardinality(cell) <> cardinality(header) THEN
                RAISE 'row % has % cells, and the header has %',
                      line, cardinality(cell), cardinality(header)
                    USING HINT = 'A cell that holds the separator must be in double quotes.';
            END IF;
            cell := ARRAY(SELECT cell[place] FROM unnest(places) AS place);
            RETURN NEXT;
        END IF;
    END LOOP;
    IF header IS NULL THEN
        RAISE 'no row of the file has all these column names: %', array_to_string(names, '; ');
    END IF;
END
$$;

-- Refuses what is not a Brazilian number, where a plain replace() would read 12.5 as 125.
CREATE FUNCTION spreadsheet_number(cell text, line bigint) RETURNS numeric
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF cell !~ '^[-+]?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?$' THEN
        RAISE 'row %: "%" is not a number like 1.234,5', line, cell;
    END IF;
    RETURN replace(replace(cell, '.', ''), ',', '.');
END
$$;
