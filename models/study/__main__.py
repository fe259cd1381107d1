from fem.console import Command
from models.study.command import run
from models.study.options import add_options

command = Command("models.study", "Sweeps, sensitivity and optimisation of any model", add_options, run)

if __name__ == "__main__":
    raise SystemExit(command.main())
