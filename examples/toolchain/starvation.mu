// Some path is served again and again, yet on every path service stops. No structure does both.
(nu Y. mu X. (served & <>Y) | <>X) & mu Y. nu X. (!served | []Y) & []X
