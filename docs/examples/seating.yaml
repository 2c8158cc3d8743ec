# Nine guests at three tables, with as many friends together as possible.
title: Seating plan
sets:
  guest: [ana, ben, cho, dev, eli, fay, gus, hal, ivy]
  tables: 1..3
  couples: [[ana, ben], [cho, dev]]
  rivals: [[ana, cho], [eli, fay], [gus, ben]]
  friends: [[ana, eli], [ben, hal], [cho, fay], [dev, gus], [gus, ivy], [hal, ivy], [eli, ivy]]
variables:
  table[guest]: tables
constraints:
  - name: three to a table
    for: t in tables
    holds: sum(table[g] = t for g in guest) = 3
  - name: couples sit together
    for: (a, b) in couples
    holds: table[a] = table[b]
  - name: rivals sit apart
    for: (a, b) in rivals
    holds: table[a] != table[b]
  - name: ana hosts the first table
    holds: table[ana] = 1
maximize: sum(table[a] = table[b] for (a, b) in friends)
