-- The timelines' common axis, if the clock was on: between whole hours, with at most eight steps.
SELECT first * 3600 AS axis_start, (last - first) * 3600 AS axis_length,
       (SELECT jsonb_agg(jsonb_build_object(
                   'second', hour * 3600, 'hour', (hour % 24 + 24) % 24,
                   'percent', round(100 * (hour - first) / (last - first), 2)) ORDER BY hour)
        FROM generate_series(first, last, ceil((last - first) / 8)) AS hour) AS hours,
       -- The times at which one may ask who is out: each quarter of an hour, on a plan of one day.
       (SELECT jsonb_agg(second ORDER BY second)
        FROM generate_series(first * 3600, last * 3600 - 1, 900 * ceil((last - first) / 24))
            AS second) AS moments
FROM (SELECT floor(min(route_start) / 3600), floor(max(route_end) / 3600) + 1
      FROM routes) AS day (first, last)
WHERE first IS NOT NULL
