-- What to dial for each phone: its first number, or nothing where that is in any doubt.
SELECT phone, dial
FROM (SELECT DISTINCT phone FROM stops) AS phones,
     -- Word processors put in spaces and dashes of their own.
     regexp_replace(regexp_replace(phone, '[\u00a0\u2007\u2009\u202f]', ' ', 'g'),
                    '[\u2010-\u2015\u2212]', '-', 'g') AS plain,
     -- The trunk prefix in +44 (0)20 is not dialled, and the slash in 030/1234567 parts no numbers.
     regexp_replace(regexp_replace(plain, '((?:\+|\m00) ?[0-9]{1,3}) ?\(0\)', '\1 '),
                    '^([^0-9]*0[0-9]{1,4}\)?) ?/', '\1 ') AS joined,
     regexp_match(joined, '^[^0-9+]*(\+? ?\(?[0-9][0-9 ().-]*[0-9])(.*)$') AS found,
     LATERAL (SELECT found[1], found[2], regexp_replace(found[1], '[^+0-9]', '', 'g'))
         AS first (number, rest, dial)
-- Two numbers that run together have more digits than one can.
WHERE dial ~ '^([0-9]{7,13}|(\+[1-9]|00)[0-9]{7,13})$'
  -- Or the second is a mere ending, as in 3333-4444 4445.
  AND number !~ '[0-9]{3}[-.][0-9]{4}[ (]'
  -- A zero after the country's code is dialled in few countries but Italy.
  AND number !~ '^\+ ?(?!39)[0-9]{1,3}[ ().-]+0'
  AND (rest ~ '^[ .)]*($|[;|\n\r])|^ [ (-]*[^0-9 /,(-]'
       OR rest ~ '^ *[/,][^0-9]*($|([0-9][ ().-]*){7})' AND length(dial) > 7)
