from models.tooth_beam import TOOTH_BEAM

command = TOOTH_BEAM.command

if __name__ == "__main__":
    raise SystemExit(command.main())
