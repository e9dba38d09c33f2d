package program

import (
	"hash/fnv"
	"math"
)

// A Piece is the part of a program between two cuts. Its code names neither
// numbers nor places, so pieces of many programs can share one routine.
type Piece struct {
	Code      []Instruction
	Operands  []Operand
	Constants []float64
	FirstSlot int // of its Params
}

// An Instruction is an operation on the results of earlier instructions.
type Instruction struct {
	Op   Op
	Args []int
	// Index is in Operands for a Load, Store, Recall or Keep, and in Constants
	// for a Const. For a Param it is the slot, counted from FirstSlot.
	Index int
}

// An Operand is a line, or else a row of scratch memory.
type Operand struct {
	IsLine bool
	Index  int
}

// Shape is a hash of the code.
func (p *Piece) Shape() uint64 {
	code := make([]byte, 0, 8*len(p.Code))
	for _, in := range p.Code {
		code = append(code, byte(in.Op), byte(in.Index), byte(in.Index>>8))
		for _, arg := range in.Args {
			code = append(code, byte(arg), byte(arg>>8))
		}
	}
	h := fnv.New64a()
	h.Write(code)
	return h.Sum64()
}

// Pieces cuts p up, and returns how many rows of scratch memory carry values
// from one piece to another.
func (p *Program) Pieces() (pieces []*Piece, rows int) {
	c := cutter{lastPiece: make([]int, p.ids()), row: make([]int, p.ids()), at: make([]int, p.ids())}
	for _, n := range p.Nodes {
		for _, arg := range n.Args {
			c.lastPiece[arg.source().id] = n.piece
		}
	}
	for start, end := 0, 0; start < len(p.Nodes); start = end {
		for end < len(p.Nodes) && p.Nodes[end].piece == p.Nodes[start].piece {
			end++
		}
		if piece := c.cut(p.Nodes[start:end]); len(piece.Code) > 0 {
			pieces = append(pieces, piece)
		}
	}
	return pieces, len(c.busyUntil)
}

// source looks through an Alias.
func (n *Node) source() *Node {
	if n.Op == Alias {
		return n.Args[0]
	}
	return n
}

type cutter struct {
	*Piece
	lastPiece []int // that uses each node
	row       []int // that holds each kept node
	at        []int // each node's instruction in this piece, plus 1
	busyUntil []int // the last piece that reads each row
}

func (c *cutter) cut(nodes []*Node) *Piece {
	c.Piece = &Piece{Code: make([]Instruction, 0, 2*len(nodes)), FirstSlot: math.MaxInt}
	args := make([]int, 4*len(nodes))
	clear(c.at)
	for _, n := range nodes {
		if n.Op.IsLeaf() || n.Op == Alias {
			continue
		}
		in := Instruction{Op: n.Op, Args: args[:len(n.Args):len(n.Args)]}
		args = args[len(n.Args):]
		for i, arg := range n.Args {
			if arg.source().piece == n.piece {
				arg = arg.source() // it is at hand
			}
			if c.at[arg.id] == 0 {
				c.fetch(arg)
			}
			in.Args[i] = c.at[arg.id] - 1
		}
		if n.Op == Store {
			in.Index = c.operand(true, int(n.Line))
		}
		c.Code = append(c.Code, in)
		if c.at[n.id] = len(c.Code); c.lastPiece[n.id] > n.piece {
			c.keep(n)
		}
	}
	if c.FirstSlot == math.MaxInt {
		c.FirstSlot = 0
	}
	for i, in := range c.Code {
		if in.Op == Param {
			c.Code[i].Index -= c.FirstSlot
		}
	}
	return c.Piece
}

// fetch adds the instruction for a value that the piece does not compute.
func (c *cutter) fetch(arg *Node) {
	n := arg.source()
	in := Instruction{Op: n.Op}
	switch n.Op {
	case Load:
		in.Index = c.operand(true, int(n.Line))
	case Const:
		in.Index, c.Constants = len(c.Constants), append(c.Constants, n.Value)
	case Param:
		in.Index, c.FirstSlot = n.Slot, min(c.FirstSlot, n.Slot)
	default:
		in.Op, in.Index = Recall, c.operand(false, c.row[n.id])
	}
	c.Code = append(c.Code, in)
	c.at[arg.id] = len(c.Code)
}

// keep saves n in the first row that is free.
func (c *cutter) keep(n *Node) {
	row := 0
	for row < len(c.busyUntil) && c.busyUntil[row] >= n.piece {
		row++
	}
	if row == len(c.busyUntil) {
		c.busyUntil = append(c.busyUntil, 0)
	}
	c.row[n.id], c.busyUntil[row] = row, c.lastPiece[n.id]
	c.Code = append(c.Code, Instruction{Keep, []int{len(c.Code) - 1}, c.operand(false, row)})
}

func (c *cutter) operand(isLine bool, index int) int {
	c.Operands = append(c.Operands, Operand{isLine, index})
	return len(c.Operands) - 1
}
