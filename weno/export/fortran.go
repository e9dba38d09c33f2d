package export

func fortran() language {
	return language{
		name: "fortran", comment: "!", continuation: " &", abs: "abs", max: "max(%s, %s)", exponent: "d", suffix: "d0", ignoresCase: true,
		usage: "u holds n + %[2]d values: n cells, and %[3]s on each side. lo(i) and hi(i) become\n" +
			"the values at the left and right face of cell u(i + %[1]d). The arrays must not overlap.",
		template: `
{{range .Header}}! {{.}}
{{end -}}
pure subroutine {{.Name}}(n, u, lo, hi)
  implicit none
  integer, intent(in) :: n
  double precision, intent(in) :: u(n + {{.Ghosts}})
  double precision, intent(out) :: lo(n), hi(n)
  integer :: i
  double precision :: {{join .Variables ", "}}

  do i = 1, n
{{- range $j, $cell := .Cells}}
    {{$cell}} = u(i + {{$j}})
{{- end}}
{{- range .Statements}}
{{- with .Comment}}

    ! {{.}}
{{- end}}
    {{.Target}}{{if .IsOutput}}(i){{end}} = {{if .IsScale}}1.0d0 / {{end}}{{.Expression}}
{{- end}}
  end do
end subroutine {{.Name}}`,
		// Keywords; intrinsic subroutines, with gfortran's, which a call would reach instead.
		reserved: `_.* abstract allocatable allocate assign associate asynchronous backspace bind block call case
			character class close codimension common complex concurrent contains contiguous continue critical cycle
			data deallocate default deferred dimension do double elemental else elseif elsewhere end enddo endfile
			endif entry enum enumerator equivalence error exit extends external final flush forall format function
			generic go goto if implicit import impure in include inout inquire integer intent interface intrinsic
			lock logical module namelist non_overridable none nopass nullify only open operator optional out
			parameter pass pause pointer precision print private procedure program protected public pure read real
			recursive result return rewind save select sequence stop submodule subroutine sync target then type
			unlock use value volatile wait where while write

			atomic_(fetch_)?(add|and|cas|define|or|ref|xor) co_(broadcast|max|min|reduce|sum) cpu_time date_and_time
			event_query execute_command_line get_command(_argument)? get_environment_variable move_alloc mvbits
			random_(init|number|seed) system_clock
			abort alarm backtrace chdir chmod ([cdeil]|gm)time [fi]date f(get|put)c? free fseek [fl]?stat ftell
			[gp]error get(arg|cwd|env|log) hostnm kill (un)?link rename second signal sleep srand symlnk system
			ttynam umask`,
	}
}
