from models.screw_joint import SCREW_JOINT

command = SCREW_JOINT.command

if __name__ == "__main__":
    raise SystemExit(command.main())
