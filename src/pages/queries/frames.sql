-- The box of each depot's drawing in SVG units, and a round length for its rings and scale bar.
SELECT depot_id, scale, (west + east) / 2 - 510 AS box_x, (top + bottom - height) / 2 AS box_y,
       1020 AS box_width, height AS box_height,
       (SELECT trim_scale(max(step))
        FROM unnest('{0.5,1,2,5}'::numeric[]) AS digit,
             LATERAL (SELECT digit * 10 ^ floor(log(200 / scale))::numeric) AS steps (step)
        WHERE step <= 200 / scale) AS step
FROM (SELECT depot_id, scale, least(min(x), 0) AS west, greatest(max(x), 0) AS east,
             least(min(y), 0) AS top, greatest(max(y), 0) AS bottom
      FROM places
      GROUP BY depot_id, scale) AS extents,
     LATERAL (SELECT greatest(bottom - top, 500) + 120) AS padded (height)
