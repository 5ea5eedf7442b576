appId: app.porefront.desktop
productName: Porefront
directories:
  output: release
  buildResources: assets/icons
files:
  - dist/**
  - assets/**
  # Electron has a Node of its own. These serve only the command line.
  - '!node_modules/node{,/**}'
  - '!node_modules/node-{bin,linux,darwin,win}-*{,/**}'
  - '!dist/cli*.js'
  # Sources, browser builds and fonts that nothing loads.
  - '!**/*.map'
  - '!node_modules/better-sqlite3/{deps,src}/**'
  - '!node_modules/better-sqlite3/prebuilds/linuxmusl-*'
  - '!node_modules/exceljs/{dist/**,*.md,*.ts}'
  - '!node_modules/pdfmake/{build,src}/**'
  - '!node_modules/@expo-google-fonts/noto-sans-sc/{[1235-9]00*/**,**/*.png}'
  - '!node_modules/dejavu-fonts-ttf/ttf/DejaVu{*-*,*Condensed,Serif,Math*}.ttf'
# better-sqlite3 carries Node-API builds, which Electron loads as they are.
npmRebuild: false
asarUnpack:
  - '**/*.node'
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  # Setting fuses breaks the signature without which Apple silicon starts nothing.
  resetAdHocDarwinSignature: true
fileAssociations:
  - ext: porefront
    name: Porefront project
    description: Porefront project
    role: Editor
    mimeType: application/x-porefront
win:
  target: nsis
nsis:
  oneClick: false
  # File associations need it.
  perMachine: true
  allowToChangeInstallationDirectory: true
mac:
  target: [dmg, zip]
  category: public.app-category.productivity
linux:
  target: [AppImage, tar.gz]
  category: Science
