#!/bin/bash
# Shares one run among the tasks of a Slurm job:
#     sbatch examples/cluster.sbatch examples/cluster.toml gn64
# If the time runs out, submit it again, with any number of tasks: it continues from the checkpoints.
#SBATCH --job-name=fasths
#SBATCH --ntasks=4
#SBATCH --cpus-per-task=8
#SBATCH --time=12:00:00

parameters=${1:?give a TOML file of parameters}
folder=${2:?give a folder that all nodes can write}

# Some versions of srun do not inherit --cpus-per-task.
launch=(srun --cpus-per-task="$SLURM_CPUS_PER_TASK")

if [[ -d $folder ]]; then
  "${launch[@]}" fasths resume "$folder" --shard auto || exit
else
  "${launch[@]}" fasths run "$parameters" --shard auto --out "$folder" || exit
fi
fasths merge "$folder"
