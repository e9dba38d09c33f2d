#!/usr/bin/env bash
# Estimates the cycles a cell of the NEON and the portable routines on Arm's Neoverse
# cores, for want of such a machine. It needs llvm-objdump and llvm-mca of LLVM 19 or
# later; set LLVM to their suffix if they have one, as in LLVM=-19.
#
# It takes each routine's loop without its branches, which flatters the portable code.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
GOARCH=arm64 GOOS=linux go build -o "$work/program" ./bench/steady

# loop prints what lies between the last backward branch before the return, and its target.
loop() {
	"llvm-objdump${LLVM:-}" -d --no-show-raw-insn --disassemble-symbols="$1" "$work/program" | awk -F'\t' '
		$2 == "ret" { exit }
		NF > 1 {
			address = $1
			gsub(/[ :]/, "", address)
			line["0x" address] = NR
			split($3, target, " ")
			if ($2 ~ /^b(\..*)?$/ && target[1] in line) { first = line[target[1]]; last = NR }
			if ($2 !~ /^(b|b\..*|cbn?z|nop)$/) text[NR] = $2 " " $3
		}
		END { for (i = first; i <= last; i++) if (i in text) print text[i] }'
}

# cycles takes a symbol, a core and the cells of one pass through the loop.
cycles() {
	loop "$1" | "llvm-mca${LLVM:-}" -mtriple=aarch64 -mcpu="$2" -iterations=100 |
		awk -v cells="$3" '/^Total Cycles/ { printf "%.1f", $3 / 100 / cells }'
}

printf 'core\torder\tportable\tNEON\tratio\n'
for core in neoverse-n1 neoverse-n2 neoverse-v1 neoverse-v2; do
	for order in 5 9; do
		portable=$(cycles "$(go list ./weno/internal/engine).faces_z$order" "$core" 1)
		neon=$(cycles "faces_z$order" "$core" 2)
		printf '%s\t%s\t%s\t%s\t%s\n' "$core" "$order" "$portable" "$neon" "$(awk "BEGIN { printf \"%.2f\", $neon / $portable }")"
	done
done
