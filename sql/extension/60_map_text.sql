
-- The map, part 1: text and numbers as HTML.

CREATE FUNCTION @extschema@._papecp_code_point(utf8 bytea) RETURNS integer
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN (SELECT bit_or((get_byte(utf8, i) & CASE i WHEN 0 THEN 127 >> length(utf8) ELSE 63 END)
                      << 6 * (length(utf8) - 1 - i))
        FROM generate_series(0, length(utf8) - 1) AS i);

COMMENT ON FUNCTION @extschema@._papecp_code_point IS
    'internal: the number of one multibyte UTF-8 character';

-- With accents as character references, the page is right whatever encoding the client saves it in.
CREATE FUNCTION @extschema@._papecp_ascii(words text) RETURNS text
LANGUAGE sql STABLE STRICT PARALLEL SAFE
RETURN (SELECT string_agg(
                   CASE WHEN octet_length(utf8) = 1 THEN letter
                        ELSE format('&#%s;', @extschema@._papecp_code_point(utf8)) END,
                   '' ORDER BY place)
        FROM string_to_table(words, NULL) WITH ORDINALITY AS letters (letter, place),
             convert_to(letter, 'UTF8') AS utf8);

COMMENT ON FUNCTION @extschema@._papecp_ascii IS
    'internal: text with HTML character references for all that is not ASCII';

CREATE FUNCTION @extschema@._papecp_escape(words text) RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    -- In SQL_ASCII nobody knows which characters the bytes stand for.
    SELECT CASE WHEN getdatabaseencoding() <> 'SQL_ASCII' AND escaped ~ '[^ -~]'
                THEN @extschema@._papecp_ascii(escaped) ELSE escaped END
    FROM replace(replace(replace(replace(replace(coalesce(words, ''),
             '&', '&amp;'), '<', '&lt;'), '>', '&gt;'), '"', '&quot;'), '''', '&#39;') AS escaped;
END;

COMMENT ON FUNCTION @extschema@._papecp_escape IS 'internal: a user''s text, made safe for HTML';

CREATE FUNCTION @extschema@._papecp_figure(amount numeric, decimals integer) RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE
RETURN to_char(amount, 'FM' || repeat('999,', 8) || '990' || rtrim('.' || repeat('0', decimals), '.'));

COMMENT ON FUNCTION @extschema@._papecp_figure IS
    'internal: a number with thousands separators and fixed decimals';

CREATE FUNCTION @extschema@._papecp_quantity(amount numeric) RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE
RETURN CASE WHEN abs(amount) < 1e24
            THEN @extschema@._papecp_figure(amount, least(min_scale(amount), 3))
            ELSE amount::text END;

COMMENT ON FUNCTION @extschema@._papecp_quantity IS
    'internal: a quantity, valid or not, with the decimals that it needs, up to three';

CREATE FUNCTION @extschema@._papecp_svg_point(x float8, y float8) RETURNS text
LANGUAGE sql STABLE PARALLEL SAFE
RETURN format('%s %s', trim_scale(round(x::numeric, 2)), trim_scale(round(y::numeric, 2)));

COMMENT ON FUNCTION @extschema@._papecp_svg_point IS 'internal: a pair of SVG coordinates';
