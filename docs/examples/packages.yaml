# Pick the newest versions that work together. Names are in the order of their
# list, so "none" is below every version.
title: Package versions
variables:
  app: [1.0, 2.0, 3.0]
  web: [none, 1.4, 1.9, 1.10]
  db: [none, 4.2, 5.0]
  tls: [none, 0.9, 1.1]
constraints:
  - name: app needs web
    holds: web != none
  - name: app 2 and later need db
    holds: app >= 2.0 -> db != none
  - name: app 3 needs db 5 and web 1.10
    holds: app = 3.0 -> db >= 5.0 and web >= 1.10
  - name: web 1.9 and later need tls 1.1
    holds: web >= 1.9 -> tls = 1.1
  - name: db and tls versions that were tested together
    holds: db = none or (db, tls) in [(4.2, 0.9), (4.2, 1.1), (5.0, 0.9)]
soft:
  - {name: the newest app, holds: app = 3.0, weight: 5}
  - {name: app 2 at least, holds: app >= 2.0, weight: 5}
  - {name: the newest web, holds: web = 1.10, weight: 2}
  - {name: the newest db, holds: db = 5.0, weight: 1}
