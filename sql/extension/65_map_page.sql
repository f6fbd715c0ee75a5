
-- The map, part 6: the page.

CREATE FUNCTION @extschema@.papecp_map(plan_id bigint) RETURNS text
-- A stable function would not see the plan in papecp_map(papecp_plan(...)).
LANGUAGE plpgsql VOLATILE STRICT
SET search_path = pg_catalog, pg_temp
-- Compiling these queries would take longer than running them.
SET jit = off
AS $$
DECLARE
    plan @extschema@.papecp_plans;
    unit text := @extschema@._papecp_map_unit(plan_id);
    -- A browser hashes the script with Unix line ends, whatever the checkout had.
    script text := replace(@extschema@._papecp_map_script(), E'\r', '');
BEGIN
    SELECT * INTO plan FROM @extschema@.papecp_plans p WHERE p.plan_id = papecp_map.plan_id;
    IF NOT FOUND THEN
        RAISE undefined_object USING
            MESSAGE = format('plan %s does not exist', plan_id),
            HINT = 'The table papecp_plans lists the plans that the current role may see.';
    END IF;

    RETURN format($page$<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-%1$s'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%2$s, %3$s</title>
<style>%4$s</style></head>
<body class="%5$s">
<header><div><h1>%2$s</h1><p>Plan %6$s for %3$s &middot; angle limit %7$s&deg; &middot; method %8$s</p></div>
<dl>%9$s</dl></header>
<main>%10$s</main>
<aside>%11$s
<footer>Choose a route, in the table or on the map, to list its stops. A wedge spans a route's angle
out to its farthest stop; tours are straight lines, not roads. Saved %12$s.</footer></aside>
<script>%13$s</script>
</body></html>$page$,
        encode(sha256(convert_to(script, 'UTF8')), 'base64'),
        @extschema@._papecp_escape(coalesce(plan.label, plan.source)),
        to_char(plan.plan_date, 'YYYY-MM-DD'),
        @extschema@._papecp_map_style(),
        CASE WHEN plan.routes > 40 OR plan.orders > 1000 THEN 'dense' END,
        plan.plan_id,
        @extschema@._papecp_escape(plan.parameters ->> 'max_angle'),
        @extschema@._papecp_escape(plan.parameters ->> 'method'),
        @extschema@._papecp_map_totals(plan, unit),
        coalesce(@extschema@._papecp_map_drawings(plan_id, unit),
                 '<p>This plan has nothing to draw.</p>'),
        concat(@extschema@._papecp_map_routes(plan_id, unit),
               @extschema@._papecp_map_unassigned(plan_id),
               @extschema@._papecp_map_warnings(plan.warnings)),
        to_char(plan.created_at, 'YYYY-MM-DD HH24:MI "UTC"OF'),
        script);
END
$$;

COMMENT ON FUNCTION @extschema@.papecp_map IS 'a saved plan as one self-contained HTML page';
