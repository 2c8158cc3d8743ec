# Each course gets a slot and a room. The day should end as early as it can.
title: Exam timetable
sets:
  course: [algebra, biology, chemistry, drama, economics, french, geography]
  hall: [small, medium, large]
data:
  seats: {small: 20, medium: 40, large: 90}
  students[course]: [80, 35, 30, 12, 60, 18, 45]
  teacher[course]: [kim, lee, lee, max, kim, max, noor]
  shared_students: [[algebra, chemistry], [biology, geography], [drama, french], [economics, french]]
variables:
  slot[course]: 1..6
  room[course]: hall
constraints:
  - name: the room is big enough
    for: c in course
    holds: seats[room[c]] >= students[c]
  - name: one exam in a room at a time
    for: a, b in course if a < b
    holds: slot[a] != slot[b] or room[a] != room[b]
  - name: a teacher is in one place
    for: a, b in course if a < b and teacher[a] = teacher[b]
    holds: slot[a] != slot[b]
  - name: a break for shared students
    for: (a, b) in shared_students
    holds: abs(slot[a] - slot[b]) >= 2
minimize: max(slot)
