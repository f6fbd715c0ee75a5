BEGIN;
SELECT * FROM no_plan();
\ir plans_setup.psql

SELECT set_config('test.plan', papecp_plan('day')::text, true) AS plan \gset

-- The headings of the stops on a plan's sheets.
CREATE FUNCTION names(options jsonb, plan bigint DEFAULT current_setting('test.plan')::bigint)
RETURNS text LANGUAGE sql AS $$
    SELECT string_agg(btrim(found[1]), ', ' ORDER BY found[1] COLLATE "C")
    FROM regexp_matches(papecp_driver_sheets(plan, options), '<h3>([^<]*)', 'g') AS found
$$;
\set no_names '''Customer 10, Customer 20, Customer 30'''

CREATE TABLE shops (id int PRIMARY KEY, code numeric UNIQUE, name text, fantasia text, phone text);
INSERT INTO shops VALUES (10, 30.0, 'Ana', 'A', '+55 (11) 5555-0100 / 5555-0199'),
                         (20, 20, 'Bia', 'B', 'none'), (30, 10, ' ', 'C', NULL);

SELECT throws_like(format('SELECT names(%L)', options), message, options)
FROM (VALUES ('[]', 'options must be a JSON object'),
             ('{"langauge": "en"}', 'unknown option "langauge"'),
             ('{"language": "fr"}', 'unknown language "fr"'),
             ('{"language": 1}', 'option "language" must be %'),
             ('{"currency": "Brazilian reais"}', 'option "currency" must be a short %'),
             ('{"route_id": 1.5}', 'option "route_id" must be a whole number %'),
             ('{"route_id": 1e400}', 'option "route_id" must be a whole number %'),
             ('{"unit": ""}', 'option "unit" must be a short %'),
             ('{"route_id": 9}', 'plan % has no route 9'),
             ('{"customers": "shoops"}', 'relation "shoops" does not exist'),
             ('{"customers": true}', 'option "customers" must be the name of %'),
             ('{"customers": "shops_pkey"}', '"shops_pkey" is not a table or a view'),
             ('{"customers": "day"}', 'relation "day" has no name, address, phone or note column'),
             ('{"columns": "name"}', 'option "columns" must be an object %'),
             ('{"columns": {"name": 1}}', 'key "name" in option "columns" must be a column name %'),
             ('{"columns": {"nome": "x"}}', 'unknown key "nome" in option "columns"'),
             ('{"columns": {"name": "x"}}', 'option "columns" needs the option "customers"'),
             ('{"customers": "shops", "columns": {"note": "x"}}', '% has no column "x"'))
     AS bad (options, message);
SELECT throws_like(format('SELECT papecp_map(%s, %L)', :plan, options), message, options)
FROM (VALUES ('{"route_id": 1}', 'unknown option "route_id"'),
             ('{"background": "shops"}', '% has no geometry or geography column'))
     AS bad (options, message);

SELECT is(names('{"language": null, "customers": null}'), :no_names, 'null keeps the default');
SELECT is(names('{"language": "PT-br", "route_id": 1}'), 'Cliente 10, Cliente 20', 'one route');
SELECT is(names('{"customers": "shops"}'), 'Ana, Bia, Customer 30', 'a blank name is none');
SELECT is(names('{"customers": "shops", "columns": {"name": "FANTASIA"}}'), 'A, B, C',
          'another column, in any letter case');
SELECT is(names('{"customers": "shops", "columns": {"name": "fantasia", "customer": "code"}}'),
          'A, B, C', 'another key, by its own equality');
SELECT is(names('{"customers": "shops", "columns": {"name": null}}'), :no_names, 'a column left out');

CREATE TABLE phones (id int, phone text);
CREATE FUNCTION dialled(written text) RETURNS text LANGUAGE sql AS $$
    DELETE FROM phones;
    INSERT INTO phones VALUES (10, written);
    SELECT substring(papecp_driver_sheets(current_setting('test.plan')::bigint, '{"customers": "phones"}')
                     FROM 'href="tel:([^"]*)"');
$$;
SELECT is(dialled(written), number, written)
FROM (VALUES ('+55 (11) 5555-0100 / 5555-0199', '+551155550100'), ('none', NULL),
             ('(11) 5555-0100; (11) 95555-0199', '1155550100'), ('5555-0100 ou 5555-0199', '55550100'),
             ('(11) 5555-0100 (11) 95555-0199', NULL), ('11 5555-0100 - 11 95555-0199', NULL),
             ('555 0100 555 0199', NULL), ('5555-0100 0199', NULL), ('5555-0100/0199', NULL),
             ('+44 (0)20 7946 0011', '+442079460011'), ('0044 (0) 20 7946 0011', '00442079460011'),
             ('+44 020 7946 0011', NULL), ('+39 06 5555 0100', '+390655550100'),
             ('+ 55 11 5555-0100', '+551155550100'), ('(+55) 11 95555 - 0100', '+5511955550100'),
             ('030/5550100', '0305550100'), ('+49 33056/5550100', NULL), ('11/5555-0100', NULL),
             (U&'(11)\00A05555\20130100', '1155550100'), ('11 95555_0100', NULL),
             ('Tel.: 01.55.55.01.00 (Ana)', '0155550100'), ('(11) 5555-0100 ramal 12', '1155550100'),
             ('(0xx11) 5555-0100', NULL), ('1-800-555-HELP', NULL), ('1 800 5550OPEN', NULL))
     AS phones (written, number);

CREATE VIEW twice AS SELECT id::text::char(4), name FROM shops UNION ALL VALUES ('10', 'Ada');
SELECT is(names('{"customers": "twice"}'), 'Ada / Ana, Bia, Customer 30', 'rows that differ');

CREATE TABLE notes AS SELECT order_id, quantity, geom, 'Door ' || order_id AS name FROM day;
SELECT is(names('{"customers": "notes"}', papecp_plan('notes')), 'Door 1 / Door 2, Door 3, Door 4',
          'a plan without customers is matched by order');
SELECT throws_like($$SELECT names('{"customers": "shops"}', papecp_plan('notes'))$$,
                   '% has no column to match the plan''s orders on', 'but never to any id');

-- The plan's own customers.
ALTER TABLE day ADD CONSTRAINT buyer FOREIGN KEY (customer_id) REFERENCES shops (code);
SELECT is(names('{"route_id": 2}'), 'Ana', 'found by the foreign key, and matched on its column');
SELECT is(names('{"customers": false}'), :no_names, 'unless that is switched off');
SELECT matches(papecp_map(:plan, '{}'), '>Ana ', 'the map finds them too');
SELECT doesnt_match(papecp_map(:plan), '>Ana ', 'but not when given the plan alone');
ALTER TABLE day DROP CONSTRAINT buyer;
CREATE VIEW customers AS SELECT id, fantasia AS name FROM shops;
SELECT is(names('{}'), 'A, B, C', 'found by their usual name');
CREATE TEMPORARY VIEW sites AS
SELECT DISTINCT customer_id, 'Site ' || customer_id AS name, geom FROM day;
SELECT is(names('{}', papecp_plan('day', customers => 'sites')), 'Site 10, Site 20, Site 30',
          'found by the argument');

CREATE FUNCTION shout(words text) RETURNS text LANGUAGE sql RETURN upper(words);
CREATE FUNCTION loudly(words text) RETURNS text LANGUAGE plpgsql AS 'BEGIN RETURN shout(words); END';
CREATE VIEW loud AS SELECT id, loudly(name) AS name FROM shops;
SELECT is(names('{"customers": "loud"}'), 'ANA, BIA, Customer 30', 'a view has the caller''s path');

-- A reader with no rights but those on the four tables of a plan.
CREATE ROLE regress_papecp_reader;
GRANT SELECT ON papecp_plans, papecp_plan_routes, papecp_plan_orders, papecp_plan_depots
    TO regress_papecp_reader;
UPDATE papecp_plans SET created_by = 'regress_papecp_reader';
SELECT is(names('{}'), :no_names, 'another role''s plan does not choose what is read');
SET LOCAL ROLE regress_papecp_reader;
SELECT matches(papecp_map(:plan), '<dd>150.00', 'the reader draws');
SELECT is(names('{}'), :no_names, 'customers that were only found, and may not be read');
SELECT throws_ok($$SELECT names('{"customers": "shops"}')$$, '42501', NULL, 'named ones');
SELECT throws_ok(format($$SELECT papecp_map(%s, '{"background": "day"}')$$, :plan), '42501', NULL,
                 'nor a background');
RESET ROLE;
GRANT SELECT (id, name) ON shops TO regress_papecp_reader;
ALTER TABLE shops ENABLE ROW LEVEL SECURITY;
CREATE POLICY first_only ON shops USING (id = 10);
SET LOCAL ROLE regress_papecp_reader;
SELECT is(names('{"customers": "shops", "columns": {"phone": null}}'),
          'Ana, Customer 20, Customer 30', 'column grants and row security hold');
RESET ROLE;

SELECT * FROM finish();
ROLLBACK;
