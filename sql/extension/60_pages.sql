
-- The map and the driver sheets, which src/pages makes.  They are volatile, since a stable function
-- would not see the plan in papecp_map(papecp_plan(...)).

CREATE FUNCTION @extschema@.papecp_map(plan_id bigint) RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT;

COMMENT ON FUNCTION @extschema@.papecp_map(bigint) IS
    'a saved plan as one self-contained HTML page';

CREATE FUNCTION @extschema@.papecp_map(plan_id bigint, options jsonb) RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION @extschema@.papecp_map(bigint, jsonb) IS
    'a saved plan as one self-contained HTML page, with names, a background and a language';

CREATE FUNCTION @extschema@.papecp_driver_sheets(plan_id bigint, options jsonb DEFAULT '{}')
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION @extschema@.papecp_driver_sheets IS
    'a sheet for the driver of each route of a saved plan, as one HTML page that holds no money';
