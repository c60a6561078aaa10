from grammarlang_server.main import main

main()
