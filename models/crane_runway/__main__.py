from models.crane_runway import CRANE_RUNWAY

command = CRANE_RUNWAY.command

if __name__ == "__main__":
    raise SystemExit(command.main())
