// A kiosk's scrolling menu in Material style: qml menu.qml -- shadows|flat PHOTO FRAMES [PICTURE.png]
import QtQuick
import QtQuick.Window
import QtQuick.Controls
import QtQuick.Controls.Material
import QtQuick.Layouts

ApplicationWindow {
    id: root

    readonly property var words: Qt.application.arguments.slice(Qt.application.arguments.indexOf("--") + 1)
    readonly property bool flat: words[0] === "flat"
    readonly property int lastFrame: Number(words[2])
    property int frame: 0

    visible: true
    width: 1280
    height: 720
    font.family: "DejaVu Sans"
    font.pixelSize: 16
    Material.accent: Material.Orange
    Material.primary: Material.Indigo

    onFrameSwapped: {
        if (frame === lastFrame || ++frame < lastFrame)
            return
        if (words.length > 3)
            page.grabToImage(grab => { grab.saveToFile(words[3]); Qt.quit() })
        else
            Qt.quit()
    }

    header: ToolBar {
        Material.foreground: "white"
        RowLayout {
            anchors.fill: parent
            Label { text: "Order here"; font.pixelSize: 26; Layout.fillWidth: true; leftPadding: 16 }
            ToolButton { text: "Language" }
            ToolButton { text: "Help" }
        }
    }

    Rectangle {
        id: page
        anchors.fill: parent
        color: "#eceff1"

        ListView {
            width: 860
            height: parent.height
            clip: true
            model: 400
            spacing: 14
            leftMargin: 16
            contentY: root.frame * 4
            ScrollBar.vertical: ScrollBar { policy: ScrollBar.AlwaysOn }
            delegate: Pane {
                width: 820
                height: 120
                Material.elevation: root.flat ? 0 : 4
                Material.background: "white"
                RowLayout {
                    anchors.fill: parent
                    spacing: 14
                    Image { source: "file://" + root.words[1]; Layout.preferredWidth: 128; Layout.preferredHeight: 96 }
                    ColumnLayout {
                        Label { text: "Flat white number " + index; font.pixelSize: 22; font.bold: true }
                        Label {
                            Layout.fillWidth: true
                            wrapMode: Text.Wrap
                            font.pixelSize: 15
                            text: "Two shots of espresso with steamed oat milk, served in a warm cup with a biscuit on the side."
                        }
                    }
                    Rectangle {
                        width: 90
                        height: 40
                        radius: 20
                        color: "#c8e6c9"
                        Label { anchors.centerIn: parent; text: "3.40" }
                    }
                    Button { text: "Add"; highlighted: true; flat: root.flat }
                }
            }
        }

        Pane {
            x: 880
            y: 16
            width: 380
            height: parent.height - 32
            Material.elevation: root.flat ? 0 : 6
            Material.background: "white"
            ColumnLayout {
                anchors.fill: parent
                Label { text: "Your order"; font.pixelSize: 24 }
                TextField { placeholderText: "Name"; Layout.fillWidth: true }
                Switch { visible: !root.flat; text: "Take away"; checked: true }  // its knob has a shadow
                CheckBox { text: "Receipt"; checked: true }
                Slider { value: 0.4; Layout.fillWidth: true }
                ProgressBar { value: 0.6; Layout.fillWidth: true }
                Rectangle {
                    width: 48
                    height: 48
                    radius: 10
                    color: "#ff9800"
                    antialiasing: true
                    rotation: root.frame * 3
                    Layout.alignment: Qt.AlignHCenter
                }
                Button { text: "Pay"; highlighted: true; flat: root.flat; Layout.fillWidth: true }
            }
        }
    }
}
