# shellcheck shell=bash
# Completes the flags of becc, berun, besolve and becheck, and their fixed values. Anything else is a file.
_becc_complete() {
  local program=$1 word=$2 flag=$3 choices
  [[ $flag != = ]] || flag=${COMP_WORDS[COMP_CWORD - 2]}
  case $flag in
    --encoding) choices="be hve dual double table diagram smart-diagram off" ;;
    --lowering) choices="auto tables primitives" ;;
    --propagator) choices="auto ac-be ac3bit htac ct strbit str2 pw-ct hac pw-ac cd" ;;
    --var-order) choices="auto wdeg activity impact ddeg lex" ;;
    --restarts) choices="auto geometric luby none" ;;
    --learning) choices="auto on off" ;;
    --walk) choices="auto never always" ;;
    --skip) choices="relax price" ;;
    --without) choices="guidance favoured-values probing neighbourhoods cores jumps" ;;
    --vector) choices="auto portable avx2 avx512" ;;
    --dump-format) choices="text dot" ;;
    --dump-after) choices="all $("$program" --list-passes | cut -d' ' -f1)" ;;
    *)
      [[ $word == -* ]] || return 0
      choices=$("$program" --help | grep -oE -- '--[a-z-]+' | sort -u)
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "${word#=}")
}
complete -o default -F _becc_complete becc berun besolve becheck
