"""The recipe and the traps of docs/scheduling.md, against a real pg_cron.

pg_cron 1.4 starts jobs on the minute, so one server runs all the jobs at the next minute.
"""

import pytest

from harness import ROOT, Cluster, wait_for
from manual import blocks, example

PAGE = "docs/scheduling.md"
FIRST_RUNS = """
    SELECT DISTINCT ON (jobname) jobname, status, return_message
    FROM cron.job_run_details JOIN cron.job USING (jobid)
    WHERE status IN ('succeeded', 'failed')
    ORDER BY jobname, runid
"""
QUICK_PLAN = "SELECT papecp_plan('{}', method => 'cw_par', label => '{}', options => '{}')"


def log_in_as_the_manual_says(server):
    hba, ident = (text for _, text in blocks(PAGE, "text"))
    data = server.directory / "data"
    (data / "pg_hba.conf").write_text(hba + (data / "pg_hba.conf").read_text())
    (data / "pg_ident.conf").write_text(ident.replace("postgres", data.owner()))
    server.postgres.query("SELECT pg_reload_conf()")


def schedule_the_traps(database):
    database.query("""
        CREATE VIEW heavy AS
        SELECT order_id, customer_id, geom, volume, quantity + (order_id = 1)::int * 1e6 AS quantity
        FROM orders_today JOIN customers USING (customer_id);
        CREATE VIEW slow AS SELECT heavy.* FROM heavy, pg_sleep(600);
        GRANT SELECT ON slow TO planner;
        CREATE SCHEMA private CREATE VIEW hidden AS TABLE public.heavy;
        CREATE ROLE hasty LOGIN SUPERUSER;
        ALTER ROLE hasty SET statement_timeout = '1s';
    """)
    schedule = "SELECT cron.schedule(%s, '* * * * *', %s)"
    for name, setting, orders, options in [
        ("warned", "", "heavy", "{}"),
        ("strict", "", "heavy", '{"strict": true}'),
        ("misspelt", "", "heavy", '{"efort": 2}'),
        ("path", "SET search_path = private, public;", "hidden", "{}"),
        ("timeout", "SET ROLE hasty; SET statement_timeout = 0;", "slow", "{}"),
        ("endless", "SET ROLE planner;", "slow", "{}"),
    ]:
        database.query(setting + schedule, (name, QUICK_PLAN.format(orders, name, options)))
    database.query("""
        INSERT INTO cron.job (jobname, schedule, command, nodename, nodeport)
        VALUES ('password', '* * * * *', 'SELECT 1', '127.0.0.1', current_setting('port')::int)
    """)


@pytest.fixture(scope="module")
def logistics(cluster):
    settings = {"cron.database_name": "logistics", "timezone": "Asia/Tokyo"}
    server = Cluster.create(settings, loopback=True)
    try:
        database = server.create_database("logistics")
        database.psql((ROOT / "examples/sao_paulo.sql").read_text())
        database.psql(example("docs/plans.md", "grants"))
        log_in_as_the_manual_says(server)
        database.psql(example(PAGE, "schedule"))
        # Due only if the hours are read in GMT: they are neither the server's nor the role's.
        database.query("""
            SELECT cron.alter_job(jobid, format('* %s,%s * * *', hour, (hour + 1) % 24))
            FROM cron.job, extract(hour FROM now() AT TIME ZONE 'GMT') AS hour
        """)
        schedule_the_traps(database)
        jobs = database.value("SELECT count(*) FROM cron.job WHERE jobname <> 'endless'")
        wait_for(lambda: len(database.query(FIRST_RUNS)) == jobs, seconds=180)
        yield database
    finally:
        server.remove()


def first_run(database, job):
    return next(run[1:] for run in database.query(FIRST_RUNS) if run[0] == job)


def test_the_recipe_saves_a_plan_as_the_planner(logistics):
    assert first_run(logistics, "morning-plan")[0] == "succeeded"
    assert logistics.query("""
        SELECT created_by, orders, plan_date = (created_at AT TIME ZONE 'America/Sao_Paulo')::date
        FROM papecp_latest_plans WHERE label = 'sao-paulo'
    """) == [("planner", 313, True)]
    assert "succeeded" in logistics.psql(example(PAGE, "status")).stdout


def test_a_warning_is_kept_with_the_plan(logistics):
    assert first_run(logistics, "warned")[0] == "succeeded"
    [warning] = logistics.value("SELECT warnings FROM papecp_latest_plans WHERE label = 'warned'")
    assert "over_capacity" in warning


@pytest.mark.parametrize("job, message", [
    ("strict", "over_capacity"),
    ("misspelt", '"efort"'),
    ("path", 'relation "hidden" does not exist'),
    ("timeout", "statement timeout"),
    ("password", "connection failed"),
])
def test_a_failed_job_shows_why_and_saves_nothing(logistics, job, message):
    status, return_message = first_run(logistics, job)
    assert status == "failed"
    assert message in return_message
    assert logistics.value("SELECT count(*) FROM papecp_plans WHERE label = %s", (job,)) == 0


def test_the_recipe_stops_a_run_that_has_begun(logistics):
    running = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND usename = %s"
    wait_for(lambda: logistics.value(running, ("planner",)))
    logistics.psql(example(PAGE, "stop").replace("morning-plan", "endless"))
    wait_for(lambda: not logistics.value(running, ("planner",)))
    assert logistics.query("SELECT FROM cron.job WHERE jobname = 'endless'") == []
    assert logistics.query("SELECT FROM papecp_plans WHERE label = 'endless'") == []


def test_the_status_shows_a_new_run_above_those_that_never_started(logistics):
    logistics.query("""
        INSERT INTO cron.job_run_details (jobid, runid, status, return_message)
        SELECT jobid, -n, 'failed', 'connection failed'
        FROM cron.job, generate_series(1, 5) n WHERE jobname = 'morning-plan'
    """)
    try:
        assert "succeeded" in logistics.psql(example(PAGE, "status")).stdout
    finally:
        logistics.query("DELETE FROM cron.job_run_details WHERE runid < 0")


def test_a_job_gets_the_new_host_only_once_it_is_unscheduled(logistics):
    schedule = ("SELECT cron.schedule('moved', '0 0 30 2 *', 'SELECT');"
                "SELECT nodename FROM cron.job WHERE jobname = 'moved'")
    logistics.query(schedule + "; UPDATE cron.job SET nodename = 'old' WHERE jobname = 'moved'")
    assert logistics.value(schedule) == "old"
    assert logistics.value("SELECT cron.unschedule('moved');" + schedule) \
        == str(logistics.cluster.directory)
