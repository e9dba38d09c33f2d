package main

import "github.com/recon/recon/weno/internal/program"

func schedule(code []program.Instruction, registers int) []program.Instruction { return code }
