# A week on a ward: hard rules, and wishes that may be broken at a price.
title: Ward roster
sets:
  nurse: [ana, ben, cho, dev, eli, fay]
  day: [mon, tue, wed, thu, fri, sat, sun]
  weekend: [sat, sun]
  duty: [early, late, night]
data:
  needed: {early: 2, late: 1, night: 1}
  leave: [[ana, tue], [ana, wed], [dev, fri]]
variables:
  shift[nurse, day]: [early, late, night, off]
constraints:
  - name: cover
    for: d in day, s in duty
    holds: sum(shift[n,d] = s for n in nurse) = needed[s]
  - name: rest after a late shift
    for: n in nurse, d in day if d != sun
    holds: shift[n,d] = late -> shift[n,d+1] != early
  - name: rest after a night
    for: n in nurse, d in day if d != sun
    holds: shift[n,d] = night -> shift[n,d+1] in [night, off]
  - name: four or five shifts
    for: n in nurse
    holds: 4 <= sum(shift[n,d] != off for d in day) <= 5
  - name: at most two nights
    for: n in nurse
    holds: atmost(2, shift[n,d] = night for d in day)
  - name: leave
    for: (n, d) in leave
    holds: shift[n,d] = off
soft:
  - name: a free weekend
    for: n in [ben, cho, eli]
    holds: all(shift[n,d] = off for d in weekend)
    weight: 3
  - name: fay avoids nights
    for: d in day
    holds: shift[fay,d] != night
