#!/usr/bin/env bash
# Optimises one part, as a task of a Slurm job array; see docs/parallel.md. Submit the array again to resume.
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --output=out/%a.log
set -euo pipefail

# An output gets its name only once it is whole, so a killed or repeated task cannot damage one.
output=out/$SLURM_ARRAY_TASK_ID.txt draft=out/$SLURM_ARRAY_TASK_ID.$SLURM_JOB_ID.draft
if grep -qs '^d END OF PART' "$output"; then exit; fi
berun problem.bcsp --parts parts.txt --part "$SLURM_ARRAY_TASK_ID" >"$draft"
grep -q '^d END OF PART' "$draft"
mv "$draft" "$output"
