from models.rod_splice import ROD_SPLICE

command = ROD_SPLICE.command

if __name__ == "__main__":
    raise SystemExit(command.main())
