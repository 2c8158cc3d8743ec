package cdcl

type simplifySchedule struct{ ticks, cleanedAt int64 }

func (s *Solver) probingDue() bool     { return false }
func (s *Solver) eliminationDue() bool { return false }
func (s *Solver) probingPhase()        {}
func (s *Solver) eliminationPhase()    {}
func (s *Solver) walk()                {}
