from models.building import BUILDING

command = BUILDING.command

if __name__ == "__main__":
    raise SystemExit(command.main())
