package main

import (
	"slices"

	"github.com/recon/recon/weno/internal/program"
)

// timing returns the cycles until an operation's result is ready, and which of
// two pairs of pipes it takes, as on AMD's Zen. Others differ little.
func timing(op program.Op) (latency, pipes int) {
	switch op {
	case program.Add, program.Sub:
		return 3, 1
	case program.Mul:
		return 3, 0
	case program.MulAdd, program.MulSub:
		return 4, 0
	case program.Div:
		return 13, 0
	}
	return 1, 1
}

// A section is the code that both of a routine's Stores need, or that only one does.
type section struct {
	end   int // its instructions come before this one
	store int // the operand that, if its line is nil, makes it needless; or none
}

// sections returns which Stores need each instruction, as a set of two bits. It
// is 3 throughout unless the code has two, and keeps nothing. A routine that
// projects always sets both, and gains by interleaving them.
func (r *routine) sections() []int {
	code := r.Code
	needs, stores := make([]int, len(code)), 0
	for v := len(code) - 1; v >= 0; v-- {
		switch code[v].Op {
		case program.Store:
			needs[v], stores = 2>>stores, stores+1
		case program.Keep:
			stores = 3
		}
		for _, arg := range code[v].Args {
			needs[arg] |= needs[v]
		}
	}
	for v := range needs {
		if stores != 2 || r.projects {
			needs[v] = both
		}
	}
	return needs
}

const both = 3

// schedule orders the code as a processor would run it, longest chain first, as
// far as the registers allow. A processor looks only so far ahead, and an
// instruction that comes long before its arguments takes up that room.
func schedule(r *routine, registers int) ([]program.Instruction, []section) {
	code, n := r.Code, len(r.Code)
	s := scheduler{code: code, room: registers - 3, at: make([]int, n), ready: make([]int, n), uses: make([]int, n), height: make([]int, n)}
	for v := n - 1; v >= 0; v-- {
		latency, _ := timing(code[v].Op)
		s.at[v], s.height[v] = none, s.height[v]+latency
		for _, arg := range code[v].Args {
			s.uses[arg]++
			s.height[arg] = max(s.height[arg], s.height[v])
		}
	}
	var parts []section
	needs := r.sections()
	for _, need := range []int{both, 1, 2} {
		var waiting, stores []int
		for v, in := range code {
			if needs[v] == need && in.Op == program.Store {
				stores = append(stores, v)
			} else if needs[v] == need && !in.Op.IsLeaf() {
				waiting = append(waiting, v)
			}
		}
		s.run(waiting)
		for _, v := range stores { // last, as a line may be read too
			s.place(v)
		}
		if need == both {
			parts = append(parts, section{len(s.ordered), none})
		} else if len(stores) > 0 {
			parts = append(parts, section{len(s.ordered), code[stores[0]].Index})
		}
	}
	return s.ordered, parts
}

// run places the waiting instructions, cycle by cycle.
func (s *scheduler) run(waiting []int) {
	const window = 20 // further ahead, a choice costs more registers than it saves time
	for ; len(waiting) > 0; s.cycle++ {
		for free := [2]int{2, 2}; ; {
			best := none
			for i, v := range waiting[:min(window, len(waiting))] {
				_, pipes := timing(s.code[v].Op)
				fits := i == 0 || s.growth(v) <= max(0, s.room-s.live)
				if fits && free[pipes] > 0 && s.isReady(v) && (best == none || s.height[v] > s.height[waiting[best]]) {
					best = i
				}
			}
			if best == none {
				break
			}
			v := waiting[best]
			latency, pipes := timing(s.code[v].Op)
			free[pipes]--
			s.place(v)
			s.ready[v], waiting = s.cycle+latency, slices.Delete(waiting, best, best+1)
		}
	}
}

type scheduler struct {
	code, ordered []program.Instruction
	at            []int // each value's index in ordered, or none
	ready         []int // the cycle
	uses          []int // still to come
	height        []int // cycles from its start to the end of the code
	live, room    int   // values in registers
	cycle         int
}

func (s *scheduler) isReady(v int) bool {
	return !slices.ContainsFunc(s.code[v].Args, func(arg int) bool {
		return !s.code[arg].Op.IsLeaf() && (s.at[arg] == none || s.ready[arg] > s.cycle)
	})
}

// growth returns how many more computed values would be live after v.
func (s *scheduler) growth(v int) int {
	growth, args := min(1, s.uses[v]), s.code[v].Args
	for i, arg := range args {
		others := 0
		for _, other := range args[i:] {
			if other == arg {
				others++
			}
		}
		if !s.code[arg].Op.IsLeaf() && s.uses[arg] == others {
			growth--
		}
	}
	return growth
}

func (s *scheduler) place(v int) {
	s.live += s.growth(v)
	in := s.code[v]
	in.Args = slices.Clone(in.Args)
	for i, arg := range in.Args {
		if s.uses[arg]--; s.at[arg] == none {
			s.at[arg], s.ordered = len(s.ordered), append(s.ordered, s.code[arg])
		}
		in.Args[i] = s.at[arg]
	}
	s.at[v], s.ordered = len(s.ordered), append(s.ordered, in)
}
