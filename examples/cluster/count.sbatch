#!/usr/bin/env bash
# The same as a Slurm job array. UNTESTED: it has not been run on a Slurm cluster.
#
#   berun problem.bcsp --split 1000 >parts.txt && mkdir -p out
#   job=$(sbatch --parsable --array=1-1000 count.sbatch)
#   sbatch --dependency="afterany:$job" --wrap='berun problem.bcsp --parts parts.txt --merge --count out/*.txt'
#
# Submit the array again to resume: finished parts are skipped.
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --output=out/%a.log
set -euo pipefail

output=out/$SLURM_ARRAY_TASK_ID.txt
finished() { grep -qs '^d END OF PART' "$output"; }
finished || berun problem.bcsp --parts parts.txt --part "$SLURM_ARRAY_TASK_ID" --count >"$output"
finished
