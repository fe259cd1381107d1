from models.palisaden import PALISADEN

command = PALISADEN.command

if __name__ == "__main__":
    raise SystemExit(command.main())
