-- These have no SET search_path, because the caller's views and queries must resolve names as they
-- would outside.  The C code qualifies every name of its own.

CREATE FUNCTION papecp_solve(
    orders     regclass,
    max_angle  float8   DEFAULT 60,
    customers  regclass DEFAULT NULL,
    depot      geometry DEFAULT NULL,
    capacity   numeric  DEFAULT NULL,
    method     text     DEFAULT 'auto',
    time_limit interval DEFAULT NULL,
    seed       integer  DEFAULT 1,
    options    jsonb    DEFAULT '{}'
) RETURNS SETOF papecp_delivery
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION papecp_solve IS 'groups the orders of a relation into routes, and returns a row for each order';

CREATE FUNCTION papecp_solve_query(
    orders     text,
    max_angle  float8   DEFAULT 60,
    customers  regclass DEFAULT NULL,
    depot      geometry DEFAULT NULL,
    capacity   numeric  DEFAULT NULL,
    method     text     DEFAULT 'auto',
    time_limit interval DEFAULT NULL,
    seed       integer  DEFAULT 1,
    options    jsonb    DEFAULT '{}'
) RETURNS SETOF papecp_delivery
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION papecp_solve_query IS 'groups the orders of a read-only SELECT into routes, and returns a row for each order';

CREATE FUNCTION papecp_schedule(
    orders     regclass,
    max_angle  float8   DEFAULT 60,
    customers  regclass DEFAULT NULL,
    depot      geometry DEFAULT NULL,
    capacity   numeric  DEFAULT NULL,
    method     text     DEFAULT 'auto',
    time_limit interval DEFAULT NULL,
    seed       integer  DEFAULT 1,
    options    jsonb    DEFAULT '{}'
) RETURNS SETOF papecp_visit
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION papecp_schedule IS 'groups the orders of a relation into routes, and returns a row for each order with its times';

CREATE FUNCTION papecp_routes(
    orders     regclass,
    max_angle  float8   DEFAULT 60,
    customers  regclass DEFAULT NULL,
    depot      geometry DEFAULT NULL,
    capacity   numeric  DEFAULT NULL,
    method     text     DEFAULT 'auto',
    time_limit interval DEFAULT NULL,
    seed       integer  DEFAULT 1,
    options    jsonb    DEFAULT '{}'
) RETURNS SETOF papecp_route
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE ROWS 100;

COMMENT ON FUNCTION papecp_routes IS 'groups the orders of a relation into routes, and returns a row for each route';

CREATE FUNCTION papecp_audit(
    orders     regclass,
    max_angle  float8   DEFAULT 60,
    customers  regclass DEFAULT NULL,
    depot      geometry DEFAULT NULL,
    capacity   numeric  DEFAULT NULL,
    options    jsonb    DEFAULT '{}'
) RETURNS SETOF papecp_route
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE ROWS 100;

COMMENT ON FUNCTION papecp_audit IS 'prices and checks the routes in the route_id column of a relation of orders';

CREATE FUNCTION papecp_plan(
    orders     regclass,
    max_angle  float8   DEFAULT 60,
    customers  regclass DEFAULT NULL,
    depot      geometry DEFAULT NULL,
    capacity   numeric  DEFAULT NULL,
    method     text     DEFAULT 'auto',
    time_limit interval DEFAULT NULL,
    seed       integer  DEFAULT 1,
    options    jsonb    DEFAULT '{}',
    label      text     DEFAULT NULL
) RETURNS bigint
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE;

COMMENT ON FUNCTION papecp_plan IS 'groups the orders of a relation into routes, saves the plan, and returns its plan_id';

CREATE FUNCTION papecp_version() RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE;

COMMENT ON FUNCTION papecp_version IS 'the version of the papecp library';

